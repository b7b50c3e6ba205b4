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
        asides_(team),
        arenas_(team) {}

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
    const std::size_t grain = std::clamp<std::size_t>(triangles_.size() / 256, 256, 1024);
    team_.slices(triangles_.size(), grain, [&](auto begin, auto end, unsigned worker) {
      reduce_in_turns(std::span(first_->boundaries).subspan(begin, end - begin), worker);
    });
  }

  /// Each address in a reduction comes from the load before it. So several sums take turns, and
  /// each asks for its memory a turn ahead. One that is reduced, or no longer short, is settled.
  MORSE_SANDWICH_NOINLINE void reduce_in_turns(std::span<const Boundary> boundaries,
                                               unsigned worker) {
    static constexpr std::size_t kSums = 16;
    std::array<ShortSum, kSums> room;
    std::array<ShortSum*, kSums> sums;  // The busy ones come first, in the order of the triangles.
    std::array<Boundary, kSums> rivals;
    for (std::size_t i = 0; i < kSums; ++i) sums[i] = &room[i];
    Arena& arena = arenas_.get(worker);
    Pulse pulse(team_);
    for (std::size_t next = 0, busy = 0; next < boundaries.size() || busy > 0; pulse()) {
      for (; busy < kSums && next < boundaries.size(); ++next) {
        if (next + 2 * kSums < boundaries.size()) {
          boundaries[next + 2 * kSums].prefetch();
          if (const Boundary soon = boundaries[next + kSums]) prefetch(&owners_[soon.pivot()]);
        }
        sums[busy]->start(boundaries[next]);
        busy += bool(boundaries[next]);
      }
      for (std::size_t i = 0; i < busy; ++i) {
        rivals[i] = owner(sums[i]->boundary().pivot());
        rivals[i].prefetch();
      }
      std::size_t kept = 0;
      for (std::size_t i = 0; i < busy; ++i) {
        ShortSum& sum = *sums[i];
        const Boundary rival = rivals[i];
        if (rival && rival.triangle() < sum.boundary().triangle() && sum.can_add(rival)) {
          sum.add(rival);
          if (!sum.boundary()) continue;
          prefetch(&owners_[sum.boundary().pivot()]);
          std::swap(sums[kept++], sums[i]);
        } else {
          for (Boundary b = sum.cache(arena); b;) b = settle(b, worker);
        }
      }
      busy = kept;
    }
  }

  /// The likely next pivots.
  static Boundary::Words first_edges(Boundary b) {
    return b.critical().first(std::min<std::size_t>(4, b.critical().size()));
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
  PerWorker<Arena> arenas_;
  Buffer<Boundary> owners_;  // by pivot
};

}  // namespace morse_sandwich
