// Each triangle's boundary, as far as its first pivot. They are independent, so they go by id.
#pragma once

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
    team.slices(triangles.holders().size(), 32, [&](auto begin, auto end, unsigned worker) {
      Propagation<D>& sum = sums.get(worker, domain, edges, positive, team);
      for (const Vertex v : triangles.holders().subspan(begin, end - begin)) {
        const Rank first = triangles.first_rank(begin++);
        for (std::uint32_t i = 0, count = domain.critical_count(v, 2); i < count; ++i) {
          if (!is_wanted(first + i)) continue;
          boundaries[first + i] = sum.first_boundary({v, i}, first + i, moves);
        }
      }
    });
  }

  /// The moves that a boundary makes beyond those needed to find its pivot. With fewer critical
  /// triangles, each has further to go.
  std::size_t moves;
  /// By triangle.
  Buffer<Boundary> boundaries;
  /// They own the boundaries' memory.
  PerWorker<Propagation<D>> sums;
};

}  // namespace morse_sandwich
