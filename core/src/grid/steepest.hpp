// This function finds the steepest edge down from each vertex of a grid.
#pragma once

#include "grid/lower_masks.hpp"
#include "morse_sandwich/metric.hpp"
#include "pairing/descent.hpp"

namespace morse_sandwich {

template <class Mask>
Descent steepest_on_lattice(const Lattice& lattice, const Field& field,
                            const LowerMasks<Mask>& gradient, const Metric& metric, Team& team);

}  // namespace morse_sandwich
