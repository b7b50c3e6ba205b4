// A UnionFind holds disjoint sets. Each set is named by its smallest member.
#pragma once

#include <numeric>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/portable.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

struct UnionFind {
  explicit UnionFind(std::size_t size) : parents(size) {
    std::iota(parents.begin(), parents.end(), 0);
  }

  UnionFind(std::size_t size, Team& team) : parents(size) {
    team.each(size, [&](std::size_t i) { parents[i] = std::uint32_t(i); });
  }

  /// This and `root` are safe on many threads, while none unites.
  std::uint32_t parent(std::uint32_t i) {
    return atomically(parents[i]).load(std::memory_order_relaxed);
  }

  /// Three steps nearly always reach the root, and they have no branch to mispredict.
  MORSE_SANDWICH_INLINE std::uint32_t root(std::uint32_t i) {
    std::uint32_t found = parent(parent(parent(i)));
    for (std::uint32_t above; (above = parent(found)) != found; found = parent(above))
      atomically(parents[found]).store(parent(above), std::memory_order_relaxed);
    atomically(parents[i]).store(found, std::memory_order_relaxed);
    return found;
  }

  std::uint32_t find(std::uint32_t i) {
    while (parents[i] != i) i = parents[i] = parents[parents[i]];
    return i;
  }

  void unite(std::uint32_t a, std::uint32_t b) {
    a = find(a), b = find(b);
    parents[std::max(a, b)] = std::min(a, b);
  }

  /// Turns `parents` into the number of each member's set, and gives how many sets there are.
  std::uint32_t number_sets() {
    std::uint32_t sets = 0;
    for (std::size_t i = 0; i < parents.size(); ++i)
      parents[i] = parents[i] == i ? sets++ : parents[parents[i]];
    return sets;
  }

  Buffer<std::uint32_t> parents;
};

}  // namespace morse_sandwich
