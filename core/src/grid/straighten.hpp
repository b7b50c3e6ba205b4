// Pulling a loop on a grid taut, a whole stretch at a time. It does most of the tightening, as it
// looks at one vertex where a Sleeve searches a star.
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
