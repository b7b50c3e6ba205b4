// These functions follow each vertex's descent to the minimum at which it ends.
#pragma once

#include "morse_sandwich/merge_tree.hpp"
#include "support/sort.hpp"

namespace morse_sandwich {

/// Turns each vertex's step down into MergeTree's code. A minimum that is to keep a basin must stay
/// put, and so must a vertex that is not in the domain.
void find_basins(std::span<std::uint32_t> steps, std::span<const Vertex> minima, Team& team);

/// A stable sort by `key_of(saddle)`.
template <class KeyOf>
void sort_arcs(Buffer<MergeTree::Arc>& arcs, Team& team, KeyOf&& key_of) {
  Buffer<SortItem> order(arcs.size());
  team.each(arcs.size(),
            [&](std::size_t i) { order[i] = {key_of(arcs[i].saddle), 0, std::uint32_t(i)}; });
  sort_by_key(order, team);
  Buffer<MergeTree::Arc> sorted(arcs.size());
  team.each(arcs.size(), [&](std::size_t i) { sorted[i] = arcs[order[i].payload]; });
  arcs.swap(sorted);
}

/// Fills `deaths` from the arcs, by the elder rule.
void find_deaths(MergeTree& tree, Team& team);

}  // namespace morse_sandwich
