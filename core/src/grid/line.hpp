// A line has no cycles, and its minima and maxima alternate. A sweep with a stack then does the
// work of the sort and the union-find, several times as fast.
#pragma once

#include "grid/lower_masks.hpp"

namespace morse_sandwich {

/// For a lattice of dimension 1 that is not periodic.
std::unique_ptr<Sandwich> sandwich_on_line(const Lattice& lattice, const Field& field,
                                           Dimensions dimensions, Team& team);

}  // namespace morse_sandwich
