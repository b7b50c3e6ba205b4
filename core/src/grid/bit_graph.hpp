// A BitGraph is a graph on the directions from a vertex, such as its link. The gradient's tables
// are built with it.
#pragma once

#include <utility>

#include "grid/stencil.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {

/// The first of the directions at which `key` is least.
template <class Key>
std::uint8_t least_by(Directions set, Key&& key) {
  unsigned best = lowest_bit(set);
  auto least = key(best);
  for_each_bit(set & (set - 1), [&](unsigned k) {
    if (const auto own = key(k); own < least) least = own, best = k;
  });
  return std::uint8_t(best);
}

struct BitGraph {
  void join(unsigned a, unsigned b) { adjacent[a] |= 1u << b, adjacent[b] |= 1u << a; }

  Directions next_to(Directions set) const {
    Directions found = 0;
    for_each_bit(set, [&](unsigned k) { found |= adjacent[k]; });
    return found;
  }

  /// The part of `within` that is connected to direction `k`.
  Directions component(Directions within, unsigned k) const {
    Directions reached = 0;
    for (Directions ring = 1u << k; ring; ring = next_to(ring) & within & ~reached) reached |= ring;
    return reached;
  }

  /// The largest comes first.
  std::vector<Directions> components(Directions set) const {
    std::vector<Directions> parts;
    for (; set; set ^= parts.back()) parts.push_back(component(set, lowest_bit(set)));
    std::ranges::sort(parts, {}, [](Directions p) { return std::pair(0 - count_bits(p), p); });
    return parts;
  }

  /// The sum of the distances from `k` to the rest of its component. A root for which that is small
  /// is close to the steepest descent, and keeps the detours through the link short.
  std::uint32_t remoteness(Directions part, unsigned k) const {
    std::uint32_t sum = 0;
    for (Directions ring = 1u << k, left = part ^ ring; left; left ^= ring) {
      sum += count_bits(left);
      ring = next_to(ring) & left;
    }
    return sum;
  }

  /// Grows a forest from `roots` into `left`, breadth first, and gives the directions that it
  /// reaches. It writes the parent of each.
  template <class Parents>
  Directions grow(Directions roots, Directions left, Parents& parents) const {
    Directions reached = 0;
    for (Directions ring = roots, next; (next = next_to(ring) & left & ~reached); ring = next) {
      for_each_bit(next,
                   [&](unsigned k) { parents[k] = std::uint8_t(lowest_bit(adjacent[k] & ring)); });
      reached |= next;
    }
    return reached;
  }

  std::array<Directions, Stencil::kMaxDirections> adjacent{};
};

}  // namespace morse_sandwich
