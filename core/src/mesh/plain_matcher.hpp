// A shortcut past Matcher for the usual vertex of a mesh.
#pragma once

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
  };
  Match match(const PlainLink& link, Arena& arena);

  void prefetch(const PlainLink& link) const {
    for (unsigned k = 0, size = link ? link.size() : 0; k < size; ++k)
      morse_sandwich::prefetch(&times_[link.neighbours[k]]);
  }

  /// As for Matcher.
  std::vector<std::array<Vertex, 2>> boundary_edges;

 private:
  static constexpr unsigned kMaxLower = 16;

  bool list_islands(const PlainLink& link, Neighbours islands, Vertex mainland);
  const std::uint32_t* span_forest(const PlainLink& link, Neighbours lower, bool is_maximum,
                                   Arena& arena);

  const Links& links_;
  std::span<const std::uint32_t> times_;
  Matching matching_;
  std::vector<std::uint32_t> triangles_, sides_;
};

}  // namespace morse_sandwich
