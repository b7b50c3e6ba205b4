// A shortcut past Matcher for the usual vertex of a mesh.
#pragma once

#include <utility>

#include "mesh/links.hpp"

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
    /// As in the star, which need not be read for it.
    std::uint8_t critical_dimensions = 0;
  };
  Match match(Vertex v, Arena& arena);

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
  static constexpr unsigned kMaxLower = 16;

  static constexpr std::size_t kMostKnown = 1 << 15;

  /// A star that has no critical cell above an edge follows from the link's shape and from the
  /// order of the lower link. Smooth fields on hexahedra have few of those.
  struct Known {
    const std::uint32_t* shape = nullptr;
    Neighbours lower = 0;
    std::uint8_t critical_dimensions = 0;
    /// Four bits for each vertex of the lower link: its slot.
    std::uint64_t slots = 0;
    const std::uint32_t* star = nullptr;
  };

  /// The lower link's vertices by index, with the slot of each.
  struct Lower {
    Neighbours all;
    unsigned size;
    std::array<std::uint32_t, kMaxLower> indices, slots;
  };

  Known& known_for(const PlainLink& link, const Lower& lower);
  bool list_islands(const PlainLink& link, Neighbours islands, Vertex mainland);
  const std::uint32_t* span_forest(const PlainLink& link, const Lower& sorted, bool is_maximum,
                                   Arena& arena);

  const Links& links_;
  std::span<const std::uint32_t> times_;
  Matching matching_;
  std::vector<std::uint32_t> triangles_, sides_;
  std::vector<Known> known_;
  const std::uint32_t* prefetched_ = nullptr;
};

}  // namespace morse_sandwich
