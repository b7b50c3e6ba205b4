// This file finds the chain of least area among the integer chains that differ from a given one by
// the boundaries of cells.
//
// Give each cell a height x. A face whose coefficient is j as seen from cell a then has the
// coefficient j + x(a) - x(b), and costs its area times the size of that. The cost is convex in the
// heights, as in phase unwrapping, so minimum cuts find the least (Kolmogorov and Shioura, 2009).
// The cuts share one flow, which is found by push-relabel.
#pragma once

#include <cstdint>
#include <vector>

#include "morse_sandwich/field.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// Arc `sides * c + i` is face i of cell c.
struct CellGraph {
  static constexpr std::int32_t kInfinite = 1 << 29;

  struct Arc {
    /// The cell beyond the face, and its arc for the same face. What lies outside the graph is
    /// kNone, and keeps the height 0.
    std::uint32_t to = kNone, back = kNone;
    std::int32_t area = 0, coefficient = 0;
  };

  std::size_t sides;
  std::vector<Arc> arcs;
};

/// Changes the coefficients. It may stop once about `tolerance` of area is left to gain.
void minimise_area(CellGraph& graph, std::int64_t tolerance, Team& team);

}  // namespace morse_sandwich
