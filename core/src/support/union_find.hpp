// Disjoint sets, each named by its smallest member.
#pragma once

#include <numeric>

#include "morse_sandwich/buffer.hpp"

namespace morse_sandwich {

struct UnionFind {
  explicit UnionFind(std::size_t size) : parents(size) {
    std::iota(parents.begin(), parents.end(), 0);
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
