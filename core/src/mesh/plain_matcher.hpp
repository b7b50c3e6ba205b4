// A shortcut past Matcher for the usual vertex of a mesh.
#pragma once

#include "mesh/links.hpp"

namespace morse_sandwich {

/// Matches a lower star from the graph of a plain link, without a look at its cells. It takes one
/// that has no critical triangle or tetrahedron. One to a thread.
class PlainMatcher {
 public:
  /// `ranks` are those of `rank_vertices`.
  PlainMatcher(const Links& links, std::span<const std::uint32_t> ranks)
      : links_(links), ranks_(ranks) {}

  struct Match {
    /// The words of the vertex's LowerStar; null if the vertex is left to Matcher.
    const std::uint32_t* star;
    /// The way up from the tetrahedra round the vertex, for those who come from below it: to the
    /// outside at this vertex, to a higher vertex, or, if kNone, through any one of them.
    Vertex ascent;
  };
  Match match(const PlainLink& link, Arena& arena);

  void prefetch(const PlainLink& link) const {
    for (unsigned k = 0, size = link ? link.size() : 0; k < size; ++k)
      morse_sandwich::prefetch(&ranks_[link.neighbours[k]]);
  }

  /// As for Matcher.
  std::vector<std::array<Vertex, 2>> boundary_edges;

 private:
  static constexpr unsigned kMaxLower = 16;

  const std::uint32_t* span_forest(const PlainLink& link, Neighbours lower, Arena& arena) const;

  const Links& links_;
  std::span<const std::uint32_t> ranks_;
};

}  // namespace morse_sandwich
