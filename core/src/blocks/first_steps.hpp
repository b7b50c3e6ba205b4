// These steps follow the gradient, both in a grid's block and in a mesh's piece.
#pragma once

#include "blocks/retirement.hpp"
#include "pairing/extremum_saddle.hpp"
#include "pairing/first_pivots.hpp"

namespace morse_sandwich {

/// The two minima of each critical edge.
template <Descending D>
Buffer<Retirement::Ends> trace_ends(const D& domain, const CriticalCellsByDimension& critical,
                                    Team& team) {
  Buffer<Retirement::Ends> ends(critical[1].size());
  const MergeGraph below = trace_unstable_sets(domain, critical, team);
  team.each(ends.size(),
            [&](std::size_t e) { ends[e] = {below.ends(e)[0] - 1, below.ends(e)[1] - 1}; });
  return ends;
}

template <Propagating D>
void pair_saddles(const D& domain, CriticalCellsByDimension& critical, Retirement& retirement,
                  Team& team) {
  critical[1].killer = retirement.killers(1);
  const Unpaired positive(critical[1], team);
  FirstPivots<D> first(domain, critical[1], critical[2], positive, team,
                       [&](Ordinal triangle) { return retirement.is_needed(triangle); });
  Propagation<D> sum(domain, critical[1], positive, team),
      aside(domain, critical[1], positive, team);
  retirement.pair_saddles(first.boundaries, sum, [&](Boundary cached) {
    if (cached.front().empty()) return cached;
    aside.advance(cached, first.moves);
    return aside.cache(cached.triangle());
  });
}

}  // namespace morse_sandwich
