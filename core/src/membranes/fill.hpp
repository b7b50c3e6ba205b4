// This function turns a first membrane for each cycle into one of least area, and smooths that. It
// needs no gradient.
#pragma once

#include <functional>

#include "grid/lattice.hpp"
#include "membranes/chain.hpp"

namespace morse_sandwich {

/// Gives a first membrane for cycle i of the request.
using Sweep =
    std::function<Chain(std::size_t i, std::span<const Edge> cycle, Budget, unsigned worker)>;

/// `deaths` has each class's death vertex, or kNone. A mesh has no lattice.
Membranes fill_cycles(const MembraneRequest& request, std::span<const Vertex> deaths,
                      const Sweep& sweep, int dimension, const Lattice* lattice, const Field& field,
                      const Metric& metric, Team& team);

}  // namespace morse_sandwich
