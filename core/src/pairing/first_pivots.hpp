// This file propagates each critical triangle's boundary until its first pivot. That needs no other
// triangle, so they are taken by id, which suits the cache.
#pragma once

#include "pairing/joint_slide.hpp"
#include "pairing/propagation.hpp"

namespace morse_sandwich {

template <Propagating D>
class FirstPivots {
 public:
  template <class IsWanted>
  FirstPivots(const D& domain, const CriticalCells& edges, const CriticalCells& triangles,
              const Unpaired& positive, Team& team, IsWanted&& is_wanted)
      : moves(domain.field().size / (triangles.size() + std::size_t{1})),
        boundaries(filled(triangles.size(), Boundary(nullptr), team)),
        sums(team) {
    PerWorker<JointSlide<D>> slides(team);
    const std::size_t holders = triangles.holders().size();
    // Where the triangles are few, each is much work, so the tasks must still be many.
    const std::size_t grain = std::clamp<std::size_t>(holders / 512, 2, kTogether / 2);
    team.slices(holders, grain, [&](auto begin, auto end, unsigned worker) {
      Propagation<D>& sum = sums.get(worker, domain, edges, positive, team);
      JointSlide<D>& slide = slides.get(worker, domain, edges);
      const auto finish = [&](Ordinal triangle, auto met, auto moving) {
        boundaries[triangle] = sum.first_boundary(triangle, met, moving, moves);
      };
      for (std::size_t place = begin; place < end; ++place) {
        const Vertex v = triangles.holders()[place];
        for (std::uint32_t i = 0, count = domain.critical_count(v, 2); i < count; ++i) {
          const Ordinal triangle = triangles.ordinal_at(place, i);
          if (!is_wanted(triangle)) continue;
          prefetch(&boundaries[triangle]);
          slide.add({v, i}, triangle);
          if (slide.size() == kTogether) slide.run(finish);
        }
      }
      slide.run(finish);
    });
  }

  /// The moves that a boundary makes beyond those needed to find its pivot. With fewer critical
  /// triangles, each has further to go.
  std::size_t moves;
  /// By triangle.
  Buffer<Boundary> boundaries;
  /// They own the boundaries' memory.
  PerWorker<Propagation<D>> sums;

 private:
  /// The edges of so many triangles fit in the cache.
  static constexpr std::size_t kTogether = 512;
};

}  // namespace morse_sandwich
