// This function finds the cycle of a finite pair in a triangulated image by walking round its void.
// Propagation would cross every pixel of that void, at a hundred times the cost of looking at it.
#pragma once

#include "cycles/loops.hpp"
#include "grid/lower_masks.hpp"
#include "support/level.hpp"

namespace morse_sandwich {

/// The lattice has 2 dimensions and no periodic axis. An edge may come twice, and then cancels.
std::vector<Edge> outline_of_void(const Lattice& lattice, const Field& field,
                                  const LowerMasks<std::uint16_t>& gradient, Level level,
                                  Vertex death, Team& team);

}  // namespace morse_sandwich
