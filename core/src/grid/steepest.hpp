// The steepest way down from each vertex of a grid.
#pragma once

#include "grid/lower_masks.hpp"

namespace morse_sandwich {

/// By vertex, a direction to a lower neighbour, if it has one. Edges are measured in indices.
template <class Mask>
Buffer<std::uint8_t> steepest_directions(const Lattice& lattice, const Field& field,
                                         const LowerMasks<Mask>& gradient, Team& team);

}  // namespace morse_sandwich
