// One thread reduces several triangles in turns, so that it need not wait for the memory of any
// one.
#pragma once

#include "pairing/reduction.hpp"

namespace morse_sandwich {

/// Each address in a reduction comes from the load before it. So several sums take turns, and each
/// asks for its memory a turn ahead. One that is reduced, or no longer short, is settled.
template <Propagating D>
MORSE_SANDWICH_NOINLINE void reduce_in_turns(std::span<const Boundary> boundaries,
                                             Reduction<D>& reduction, Arena& arena, unsigned worker,
                                             Pulse pulse) {
  static constexpr std::size_t kSums = 16;
  std::array<ShortSum, kSums> room;
  std::array<ShortSum*, kSums> sums;  // The busy ones come first, in the order of the triangles.
  std::array<Boundary, kSums> rivals;
  for (std::size_t i = 0; i < kSums; ++i) sums[i] = &room[i];
  for (std::size_t next = 0, busy = 0; next < boundaries.size() || busy > 0; pulse()) {
    for (; busy < kSums && next < boundaries.size(); ++next) {
      if (next + 2 * kSums < boundaries.size()) {
        boundaries[next + 2 * kSums].prefetch();
        if (const Boundary soon = boundaries[next + kSums]) reduction.prefetch_owner(soon.pivot());
      }
      sums[busy]->start(boundaries[next]);
      busy += bool(boundaries[next]);
    }
    for (std::size_t i = 0; i < busy; ++i) {
      rivals[i] = reduction.owner(sums[i]->boundary().pivot());
      rivals[i].prefetch();
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < busy; ++i) {
      ShortSum& sum = *sums[i];
      const Boundary rival = rivals[i];
      if (rival && rival.triangle() < sum.boundary().triangle() && sum.can_add(rival)) {
        sum.add(rival);
        if (!sum.boundary()) continue;
        reduction.prefetch_owner(sum.boundary().pivot());
        std::swap(sums[kept++], sums[i]);
      } else {
        reduction.settle(sum.cache(arena), worker);
      }
    }
    busy = kept;
  }
}

}  // namespace morse_sandwich
