// This is the loop of PairCriticalSimplices for one triangle. Many threads may run it at once.
//
// A boundary claims its pivot by compare-and-swap. If a later triangle had it, that one is reduced
// further. Only earlier triangles are ever added, so the pairs do not depend on who comes first
// (Morozov and Nigmetov, 2020).
#pragma once

#include "pairing/first_pivots.hpp"

namespace morse_sandwich {

template <Propagating D>
class Reduction {
 public:
  Reduction(const D& domain, const CriticalCells& edges, const Unpaired& positive,
            FirstPivots<D>& first, Team& team)
      : domain_(domain),
        edges_(edges),
        positive_(positive),
        first_(first),
        team_(team),
        advancing_(team),
        owners_(filled(edges.size(), Boundary(nullptr), team)) {}

  /// The boundary that has this edge as its pivot, or null.
  Boundary owner(Ordinal edge) { return atomically(owners_[edge]).load(std::memory_order_acquire); }
  void prefetch_owner(Ordinal edge) const { prefetch(&owners_[edge]); }

  /// Goes on until the boundary, and any that it displaces, owns a pivot or is empty.
  void settle(Boundary boundary, unsigned worker) {
    while (boundary) boundary = claim(boundary, worker);
  }

 private:
  /// Claims the pivot unless an earlier triangle has it. Gives what is left to settle: the boundary
  /// that lost the pivot, or this one reduced.
  Boundary claim(Boundary boundary, unsigned worker) {
    auto&& place = atomically(owners_[boundary.pivot()]);
    Boundary rival = place.load(std::memory_order_acquire);
    while (!rival || rival.triangle() > boundary.triangle())
      if (place.compare_exchange_weak(rival, boundary, std::memory_order_acq_rel)) return rival;
    return reduce(boundary, worker);
  }

  /// Adds the boundaries of earlier triangles until none of them has the pivot.
  Boundary reduce(Boundary boundary, unsigned worker) {
    Propagation<D>& sum = first_.sums.get(worker, domain_, edges_, positive_, team_);
    for (Boundary term = boundary; term && term.triangle() <= boundary.triangle();) {
      if (term.triangle() < boundary.triangle() && !term.front().empty())
        term = advance(term, worker);
      const auto likely_pivots = std::min<std::size_t>(4, term.critical().size());
      for (const Ordinal edge : term.critical().first(likely_pivots)) prefetch_owner(edge);
      sum.add(term);
      const Ordinal pivot = sum.pivot();
      if (pivot == kNone) return Boundary(nullptr);
      term = owner(pivot);
    }
    return sum.cache(boundary.triangle());
  }

  /// Propagates a cached boundary some more, so that those who add it later need not each do that.
  Boundary advance(Boundary cached, unsigned worker) {
    Propagation<D>& sum = advancing_.get(worker, domain_, edges_, positive_, team_);
    sum.advance(cached, first_.moves);
    const Boundary advanced = sum.cache(cached.triangle());
    atomically(owners_[cached.pivot()])
        .compare_exchange_strong(cached, advanced, std::memory_order_acq_rel);
    return advanced;
  }

  const D& domain_;
  const CriticalCells& edges_;
  const Unpaired& positive_;
  FirstPivots<D>& first_;
  Team& team_;
  /// For `advance`, which is called while the worker's own sum is in use.
  PerWorker<Propagation<D>> advancing_;
  Buffer<Boundary> owners_;  // by pivot
};

}  // namespace morse_sandwich
