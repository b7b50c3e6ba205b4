// This function pulls a loop on a grid taut, a whole stretch at a time. It does most of the
// tightening, and is cheaper than a Sleeve, which searches a whole star for each vertex.
#pragma once

#include "cycles/loops.hpp"
#include "grid/lattice.hpp"
#include "morse_sandwich/team.hpp"
#include "support/level.hpp"

namespace morse_sandwich {

/// A loop that is no longer by index, and is homotopic to `loop` in the sublevel set.
/// It may pass a vertex twice, and is empty if the loop shrinks to nothing.
Loop straighten(const Loop& loop, const Lattice& lattice, const Field& field, Level level,
                Team& team);

}  // namespace morse_sandwich
