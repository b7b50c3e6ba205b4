// Each triangle's boundary, as far as its first pivot. They are independent, so they go by id.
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
    const std::size_t grain = std::clamp<std::size_t>(holders / 128, 32, kTogether / 2);
    team.slices(holders, grain, [&](auto begin, auto end, unsigned worker) {
      Propagation<D>& sum = sums.get(worker, domain, edges, positive, team);
      JointSlide<D>& slide = slides.get(worker, domain, edges);
      const auto finish = [&](Ordinal triangle, auto met, auto moving) {
        boundaries[triangle] = sum.first_boundary(triangle, met, moving, moves);
      };
      for (const Vertex v : triangles.holders().subspan(begin, end - begin)) {
        const Ordinal first = triangles.first_ordinal(begin++);
        for (std::uint32_t i = 0, count = domain.critical_count(v, 2); i < count; ++i) {
          if (!is_wanted(first + i)) continue;
          prefetch(&boundaries[first + i]);
          slide.add({v, i}, first + i);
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
