// A whole image has a quicker way to its pairs than the general method, as it is a planar graph.
#pragma once

#include "grid/lattice.hpp"

namespace morse_sandwich {

/// For a lattice of dimension 2 that is not periodic. It gives null if a pixel is NaN or masked.
std::unique_ptr<Sandwich> sandwich_on_plane(const Lattice& lattice, const Field& field,
                                            Dimensions dimensions, Team& team);

}  // namespace morse_sandwich
