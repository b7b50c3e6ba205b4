// The filling of the sandwich: PairCriticalSimplices for dimension 1 (sections 4.2 and 7.2).
#pragma once

#include <optional>

#include "pairing/first_pivots.hpp"

namespace morse_sandwich {

template <Propagating D>
class SaddleSaddle {
 public:
  SaddleSaddle(const D& domain, CriticalCellsByDimension& critical, Team& team)
      : domain_(domain),
        edges_(critical[1]),
        triangles_(critical[2]),
        team_(team),
        positive_(edges_, team),
        asides_(team) {}

  void pair() {
    if (positive_.empty()) return;
    const Unpaired left(triangles_, team_);
    first_.emplace(domain_, edges_, triangles_, positive_, team_,
                   [&](Rank t) { return left.has(t); });
    reduce_all();
    team_.each(edges_.size(), [&](std::size_t edge) {
      if (edge + 16 < edges_.size()) owners_[edge + 16].prefetch();
      if (!owners_[edge]) return;
      assert(owners_[edge].pivot() == edge && positive_.has(Rank(edge)));
      edges_.killer[edge] = owners_[edge].triangle();
      triangles_.killer[owners_[edge].triangle()] = CriticalCells::kNegative;
    });
  }

 private:
  Propagation<D>& get(PerWorker<Propagation<D>>& all, unsigned worker) {
    return all.get(worker, domain_, edges_, positive_, team_);
  }

  Boundary owner(Rank edge) { return atomically(owners_[edge]).load(std::memory_order_acquire); }

  void reduce_all() {
    owners_ = filled(edges_.size(), Boundary(nullptr), team_);
    team_.slices(triangles_.size(), 256, [&](std::size_t begin, std::size_t end, unsigned worker) {
      for (std::size_t t = begin; t < end; ++t) {
        prefetch_after(t);
        for (Boundary b = first_->boundaries[t]; b;) b = settle(b, worker);
      }
    });
  }

  /// The likely next pivots.
  static Boundary::Words first_edges(Boundary b) {
    return b ? b.critical().first(std::min<std::size_t>(4, b.critical().size()))
             : Boundary::Words();
  }

  /// Each address comes from the load before it, so they are fetched at different distances.
  void prefetch_after(std::size_t t) {
    static constexpr std::size_t kAhead = 4;
    if (t + 4 * kAhead >= triangles_.size()) return;
    first_->boundaries[t + 4 * kAhead].prefetch();
    for (const Rank e : first_edges(first_->boundaries[t + 3 * kAhead])) prefetch(&owners_[e]);
    for (const Rank e : first_edges(first_->boundaries[t + 2 * kAhead])) owner(e).prefetch();
    if (const Boundary next = first_->boundaries[t + kAhead])
      for (const Rank e : first_edges(owner(next.pivot()))) prefetch(&owners_[e]);
  }

  /// Claims the pivot unless an earlier triangle has it. Gives what is left to settle: the boundary
  /// that lost the pivot, or this one reduced. The pairs do not depend on who comes first.
  Boundary settle(Boundary boundary, unsigned worker) {
    auto&& claim = atomically(owners_[boundary.pivot()]);
    Boundary rival = claim.load(std::memory_order_acquire);
    while (!rival || rival.triangle() > boundary.triangle())
      if (claim.compare_exchange_weak(rival, boundary, std::memory_order_acq_rel)) return rival;
    return reduce(boundary, worker);
  }

  /// Adds the boundaries of earlier triangles until none of them has the pivot.
  Boundary reduce(Boundary boundary, unsigned worker) {
    Propagation<D>& sum = get(first_->sums, worker);
    for (Boundary term = boundary; term && term.triangle() <= boundary.triangle();) {
      if (term.triangle() < boundary.triangle() && !term.front().empty())
        term = advance(term, worker);
      for (const Rank edge : first_edges(term)) prefetch(&owners_[edge]);
      sum.add(term);
      const Rank pivot = sum.pivot();
      if (pivot == kNone) return Boundary(nullptr);
      term = owner(pivot);
    }
    return sum.cache(boundary.triangle());
  }

  /// Propagates a cached boundary some more, so that those who add it later need not each do that.
  Boundary advance(Boundary cached, unsigned worker) {
    Propagation<D>& aside = get(asides_, worker);
    aside.advance(cached, first_->moves);
    const Boundary advanced = aside.cache(cached.triangle());
    atomically(owners_[cached.pivot()])
        .compare_exchange_strong(cached, advanced, std::memory_order_acq_rel);
    return advanced;
  }

  const D& domain_;
  CriticalCells &edges_, &triangles_;
  Team& team_;
  Unpaired positive_;
  std::optional<FirstPivots<D>> first_;
  PerWorker<Propagation<D>> asides_;
  Buffer<Boundary> owners_;  // by pivot
};

}  // namespace morse_sandwich
