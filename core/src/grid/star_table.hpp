// The discrete gradient of each lower star that a vertex of some kind of grid can have.
#pragma once

#include <span>

#include "grid/stencil.hpp"

namespace morse_sandwich {

/// A spanning forest of the lower link, which is all that a step down the gradient reads.
struct alignas(32) Star {
  /// By slot. A root is its own parent.
  std::array<std::uint8_t, Stencil::kMaxDirections> parents{};
  /// The root whose edge is paired with the vertex, or kNowhere.
  std::uint8_t descent = Stencil::kNowhere;
};

/// The critical cells of a star, and how they are attached.
struct Critical {
  /// An edge between two neighbours.
  using Span = std::array<std::uint8_t, 2>;

  /// Of each critical edge, its slot.
  std::vector<std::uint8_t> roots;
  /// Of each critical 2-cell, its boundary. An end at kNowhere is the star's own vertex.
  std::vector<std::vector<Span>> boundaries;
  /// Of each critical (d-1)-cell, a higher neighbour on either side.
  std::vector<Span> sides;
};

/// What most steps read, in a table small enough to stay in the cache.
struct Summary {
  /// Bit p is set if the star has critical p-cells.
  std::uint16_t dimensions : 4 = 0;
  /// The directions of a step down and of a step up, or kNowhere.
  std::uint16_t descent : 6 = Stencil::kNowhere, ascent : 6 = Stencil::kNowhere;
};

/// Star 0 is that of a removed vertex.
struct StarTable {
  std::uint16_t add(const Star& star, Critical cells, unsigned ascent, int dimension) {
    const bool is_top = ascent == Stencil::kNowhere && dimension == 3;
    Summary& summary = summaries.emplace_back();
    summary.dimensions = ((star.descent == Stencil::kNowhere) | !cells.roots.empty() << 1 |
                          !cells.boundaries.empty() << 2 | is_top << 3) &
                         15;
    summary.descent = star.descent & 31;
    summary.ascent = ascent & 31;
    stars.push_back(star);
    critical.push_back(std::move(cells));
    return std::uint16_t(stars.size() - 1);
  }

  std::vector<Star> stars{1};
  std::vector<Critical> critical{1};
  std::vector<Summary> summaries{1};
};

}  // namespace morse_sandwich
