// These functions run the method on a cubical grid of 2 or 3 dimensions.
#pragma once

#include "grid/lattice.hpp"
#include "morse_sandwich/merge_tree.hpp"

namespace morse_sandwich {

std::unique_ptr<Sandwich> sandwich_on_cubes(const Lattice& lattice, const Field& field,
                                            Options options, Team& team);

MergeTree merge_tree_on_cubes(const Lattice& lattice, const Field& field, Drainage drainage,
                              Team& team);

}  // namespace morse_sandwich
