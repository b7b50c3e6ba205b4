// The filling of the sandwich: PairCriticalSimplices for dimension 1 (sections 4.2 and 7.2).
#pragma once

#include "pairing/propagation.hpp"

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
        sums_(team),
        asides_(team),
        moves_(domain.field().size / (triangles_.size() + std::size_t{1})) {}

  void pair() {
    if (positive_.empty()) return;
    propagate_all();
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

  /// Takes each triangle's boundary to its first pivot. They are independent, so they go by id.
  void propagate_all() {
    const Unpaired left(triangles_, team_);
    boundaries_ = filled(triangles_.size(), Boundary(nullptr), team_);
    team_.slices(triangles_.holders().size(), 32, [&](auto begin, auto end, unsigned worker) {
      Propagation<D>& sum = get(sums_, worker);
      for (const Vertex v : triangles_.holders().subspan(begin, end - begin)) {
        const Rank first = triangles_.rank({v, 0});
        for (std::uint32_t i = 0, count = domain_.critical_count(v, 2); i < count; ++i) {
          if (!left.has(first + i)) continue;
          sum.start({v, i}, moves_);
          if (sum.pivot() != kNone) boundaries_[first + i] = sum.cache(first + i);
        }
      }
    });
  }

  void reduce_all() {
    owners_ = filled(edges_.size(), Boundary(nullptr), team_);
    team_.slices(triangles_.size(), 256, [&](std::size_t begin, std::size_t end, unsigned worker) {
      for (std::size_t t = begin; t < end; ++t) {
        prefetch_after(t);
        for (Boundary b = boundaries_[t]; b;) b = settle(b, worker);
      }
    });
  }

  /// Each address comes from the load before it, so the three are fetched at different distances.
  void prefetch_after(std::size_t t) {
    static constexpr std::size_t kAhead = 4, kEdges = 3;
    if (t + 3 * kAhead >= triangles_.size()) return;
    const auto first_edges = [](Boundary b) {
      return b ? b.critical().first(std::min(kEdges, b.critical().size())) : Boundary::Words();
    };
    boundaries_[t + 3 * kAhead].prefetch();
    for (const Rank e : first_edges(boundaries_[t + 2 * kAhead])) prefetch(&owners_[e]);
    for (const Rank e : first_edges(boundaries_[t + kAhead])) owner(e).prefetch();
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
    Propagation<D>& sum = get(sums_, worker);
    for (Boundary term = boundary; term && term.triangle() <= boundary.triangle();) {
      if (term.triangle() < boundary.triangle() && !term.front().empty())
        term = advance(term, worker);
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
    aside.advance(cached, moves_);
    const Boundary advanced = aside.cache(cached.triangle());
    atomically(owners_[cached.pivot()])
        .compare_exchange_strong(cached, advanced, std::memory_order_acq_rel);
    return advanced;
  }

  const D& domain_;
  CriticalCells &edges_, &triangles_;
  Team& team_;
  Unpaired positive_;
  PerWorker<Propagation<D>> sums_, asides_;
  /// The moves that a boundary makes beyond those needed to find its pivot. With fewer critical
  /// triangles, each has further to go.
  std::size_t moves_;
  Buffer<Boundary> boundaries_;  // by triangle
  Buffer<Boundary> owners_;      // by pivot
};

}  // namespace morse_sandwich
