// Lines and images have quicker methods of their own. This file declares the method that works on
// every grid, which they fall back on.
#pragma once

#include "grid/lattice.hpp"

namespace morse_sandwich {

/// It keeps the gradient, which cycles, membranes and skeletons need.
std::unique_ptr<Sandwich> sandwich_with_gradient(const Lattice& lattice, const Field& field,
                                                 Options options, Team& team);

}  // namespace morse_sandwich
