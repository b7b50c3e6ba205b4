// This is Kruskal's sweep through sorted arcs.
//
// Most of its time goes into the union-find's finds, which miss the cache. So the finds run in
// parallel, and the unions on one thread. Many threads find the roots for a batch of arcs, as the
// sets were before that batch, and drop the arcs that close a cycle. One thread then unites the
// rest in order, starting from those roots, which have seldom changed.
#pragma once

#include "support/union_find.hpp"

namespace morse_sandwich {

/// Fewer threads gain nothing by the second look at each arc.
inline bool shares_sweeps(const Team& team) { return team.size() >= 6; }

/// `ends(arc)` gives two members. Calls `meet(arc, a, b)` in order with their roots, and that may
/// unite them. It may skip an arc if `is_moot(a, b)`, which must then stay true.
template <class Ends, class IsMoot, class Meet>
void sweep_arcs(UnionFind& sets, std::size_t arcs, Team& team, Ends ends, IsMoot is_moot,
                Meet meet) {
  constexpr std::size_t kGrain = 1 << 10, kBatch = 64 * kGrain, kAhead = 8;
  const auto with_roots = [&](std::size_t begin, std::size_t end, auto&& on_roots) {
    for (std::size_t arc = begin; arc < end; ++arc) {
      if (arc + 2 * kAhead < arcs) {
        for (const std::uint32_t i : ends(arc + 2 * kAhead)) prefetch(&sets.parents[i]);
        for (const std::uint32_t i : ends(arc + kAhead)) prefetch(&sets.parents[sets.parent(i)]);
      }
      const auto [u, v] = ends(arc);
      on_roots(arc, sets.root(u), sets.root(v));
    }
  };
  if (!shares_sweeps(team)) {
    for (std::size_t first = 0; first < arcs; first += kBatch, team.check())
      with_roots(first, std::min(arcs, first + kBatch), meet);
    return;
  }

  Buffer<std::array<std::uint32_t, 3>> live(std::min(arcs, kBatch));  // an arc and its roots
  std::array<std::size_t, kBatch / kGrain> stops;
  for (std::size_t first = 0; first < arcs; first += kBatch) {
    const std::size_t count = std::min(kBatch, arcs - first);
    team.slices(count, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
      std::size_t stop = begin;
      with_roots(first + begin, first + end,
                 [&](std::size_t arc, std::uint32_t a, std::uint32_t b) {
                   live[stop] = {std::uint32_t(arc), a, b};
                   stop += !is_moot(a, b);
                 });
      stops[begin / kGrain] = stop;
    });
    for (std::size_t begin = 0; begin < count; begin += kGrain)
      for (std::size_t i = begin, stop = stops[begin / kGrain]; i < stop; ++i) {
        if (i + 2 * kAhead < stop)
          for (const std::size_t side : {1u, 2u})
            prefetch(&sets.parents[live[i + 2 * kAhead][side]]);
        const auto [arc, a, b] = live[i];
        meet(arc, sets.find(sets.parents[a]), sets.find(sets.parents[b]));
      }
  }
}

}  // namespace morse_sandwich
