// From a way down for each vertex to the minimum that it ends in.
#pragma once

#include "morse_sandwich/merge_tree.hpp"

namespace morse_sandwich {

/// Turns each vertex's step down into MergeTree's code. A minimum that is to keep a basin must stay
/// put, and so must a vertex that is not in the domain.
void find_basins(std::span<std::uint32_t> steps, std::span<const Vertex> minima, Team& team);

/// Fills `deaths` from the arcs, by the elder rule.
void find_deaths(MergeTree& tree, Team& team);

}  // namespace morse_sandwich
