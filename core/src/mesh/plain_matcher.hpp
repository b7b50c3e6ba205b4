// PlainMatcher is a quicker Matcher for the usual vertex of a mesh, whose link is a small sphere or
// disc.
#pragma once

#include <utility>

#include "mesh/lower_star.hpp"

namespace morse_sandwich {

/// A merge tree needs only the components of each lower link, and no cell above an edge.
enum class Matching { whole, components };

/// Matches a lower star from the graph of a plain link, without a look at its cells. One to a
/// thread.
class PlainMatcher {
 public:
  /// `times` are those of `entry_times`.
  PlainMatcher(const Links& links, std::span<const std::uint32_t> times, Matching matching)
      : links_(links), times_(times), matching_(matching) {}

  struct Match {
    /// The words of the vertex's LowerStar; null if the vertex is left to Matcher.
    const std::uint32_t* star;
    /// Where an ascent goes on that enters the tetrahedra round the vertex from below. That is a
    /// higher vertex, or the vertex itself if it is a maximum or on the boundary. With kNone, it
    /// goes on through any one of those tetrahedra.
    Vertex ascent;
    /// As in the star. It is 0 for a regular vertex, whose star then need not be read.
    std::uint8_t critical_dimensions = 0;
  };
  /// `run` is the number of vertices from `v` on that have the same record of their link, or less.
  Match match(Vertex v, std::size_t run, Arena& arena);

  /// The vertices of a lattice, which have the steps of the last one, need no help.
  void prefetch(Vertex v) {
    if (!links_.is_plain(v)) return;
    const PlainLink link = links_[v];
    if (std::exchange(prefetched_, link.steps) == link.steps) return;
    for (unsigned k = 0; k < link.size(); ++k) morse_sandwich::prefetch(&times_[link.neighbour(k)]);
  }

  /// As for Matcher.
  std::vector<std::array<Vertex, 2>> boundary_edges;

 private:
  static constexpr unsigned kMaxLower = LowerStar::kMostUnsorted;

  static constexpr std::size_t kMostKnown = 1 << 14;

  /// A regular vertex's star follows from the link's shape, the lower link and its lowest vertex.
  struct Known {
    const std::uint32_t* shape = nullptr;
    Neighbours lower = 0;
    unsigned lowest = 0;
    const std::uint32_t* star = nullptr;
  };

  /// Where a vertex stands among its neighbours. A removed one counts as higher than any other.
  struct Survey {
    Neighbours lower;
    unsigned lowest, highest;
    bool has_removed;
  };

  /// The surveys of the vertices from `first` on, which are made together with vector instructions.
  struct Surveys {
    static constexpr std::size_t kSize = 32;

    Vertex first = 0, count = 0;
    std::array<std::uint32_t, kSize> lower, lowest, highest, latest;
  };

  Survey survey(const PlainLink& link, std::size_t run);
  void survey_run(const PlainLink& link, std::size_t run);
  Known& known_for(const PlainLink& link, Neighbours lower, unsigned lowest);
  bool list_islands(const PlainLink& link, Neighbours islands, Vertex mainland);
  const std::uint32_t* span_forest(const PlainLink& link, Neighbours lower, unsigned lowest,
                                   bool is_maximum, Arena& arena);

  const Links& links_;
  std::span<const std::uint32_t> times_;
  Matching matching_;
  std::vector<std::uint32_t> triangles_, sides_;
  std::vector<Known> known_;
  Surveys surveys_;
  const std::uint32_t* prefetched_ = nullptr;
};

}  // namespace morse_sandwich
