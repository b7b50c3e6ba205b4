// The steepest way down from each vertex of an evenly spaced grid.
#pragma once

#include <optional>

#include "grid/lower_masks.hpp"
#include "morse_sandwich/metric.hpp"
#include "pairing/descent.hpp"

namespace morse_sandwich {

using StepLengths = std::array<double, Stencil::kMaxDirections>;

/// The length of a step in each direction, if that is the same everywhere.
std::optional<StepLengths> even_steps(const Lattice& lattice, const Metric& metric);

template <class Mask>
Descent steepest_on_lattice(const Lattice& lattice, const Field& field,
                            const LowerMasks<Mask>& gradient, const StepLengths& lengths,
                            Team& team);

}  // namespace morse_sandwich
