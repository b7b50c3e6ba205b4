// This file finds the saddle-saddle pairs, which have dimension 1. It is the paper's
// PairCriticalSimplices (sections 4.2 and 7.2).
//
// The paper's plain algorithm takes each critical triangle t that is not yet paired, in order:
//
//     B = the boundary of t
//     while B is not empty:
//       e = the last edge of B, its pivot
//       if the gradient pairs e with a triangle, add that triangle's boundary to B
//       else if e is paired with an earlier critical triangle, add that one's cached B
//       else pair e with t, cache B, and stop
//
// Each speed-up keeps its pairs:
//
// - Edges that kill a component are never a pivot, so B leaves them out (boundary.hpp).
// - Up to its first critical pivot, B needs no other triangle. So that part is done beforehand, for
//   neighbouring triangles together, while their memory is in the cache (first_pivots.hpp).
// - The gradient's moves can be made in any order, which needs no heap (slide.hpp). A heap is used
//   only to be sure of the pivot, and where copies of an edge multiply (front.hpp).
// - A cached B is moved further down each time that it is added (propagation.hpp).
// - Triangles are reduced on all threads, and compete for their pivots (reduction.hpp).
// - On one thread, short sums take turns, so that they wait for memory together (in_turns.hpp).
// - Where B would have to cross a wide plateau, the same is done in the reversed order
// (cohomology.hpp).
#pragma once

#include "pairing/in_turns.hpp"

namespace morse_sandwich {

/// Calls `on_pair(edge, triangle)`, on many threads.
template <Propagating D, class OnPair>
void pair_critical_simplices(const D& domain, const CriticalCells& edges,
                             const CriticalCells& triangles, Team& team, OnPair&& on_pair) {
  const Unpaired positive(edges, team);
  if (positive.empty()) return;
  const Unpaired left(triangles, team);
  FirstPivots<D> first(domain, edges, triangles, positive, team,
                       [&](Ordinal t) { return left.has(t); });

  Reduction<D> reduction(domain, edges, positive, first, team);
  PerWorker<Arena> arenas(team);
  const std::size_t grain = std::clamp<std::size_t>(triangles.size() / 256, 32, 1024);
  team.slices(triangles.size(), grain, [&](std::size_t begin, std::size_t end, unsigned worker) {
    reduce_in_turns(std::span(first.boundaries).subspan(begin, end - begin), reduction,
                    arenas.get(worker), worker, Pulse(team));
  });

  team.each(edges.size(), [&](std::size_t i) {
    const auto edge = Ordinal(i);
    if (i + 16 < edges.size()) reduction.owner(edge + 16).prefetch();
    if (const Boundary owner = reduction.owner(edge)) {
      assert(owner.pivot() == edge && positive.has(edge));
      on_pair(edge, owner.triangle());
    }
  });
}

}  // namespace morse_sandwich
