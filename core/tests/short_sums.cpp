// ShortSum merges with no test of its bounds, so it is checked up to the largest sums that it
// takes.
#include <algorithm>
#include <iterator>
#include <random>

#include "checks.hpp"
#include "pairing/boundary.hpp"

namespace morse_sandwich {

void check_short_sums(unsigned seed) {
  std::mt19937 generator(seed);
  const auto edges_from = [&](Ordinal pivot) {
    std::vector<Ordinal> edges{pivot};
    for (auto count = generator() % 20; count > 0 && edges.back() > 8; --count)
      edges.push_back(edges.back() - 1 - Ordinal(generator() % 8));
    return edges;
  };
  Arena arena;
  const auto cached = [&](Ordinal triangle, const std::vector<Ordinal>& edges) {
    return Boundary(triangle, edges, edges.size(), arena);
  };
  std::size_t additions = 0;
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Ordinal> wanted = edges_from(Ordinal(generator() % 300));
    ShortSum sum;
    sum.start(cached(7, wanted));
    while (!wanted.empty()) {
      const std::vector<Ordinal> term = generator() % 8 ? edges_from(wanted[0]) : wanted;
      if (!sum.can_add(cached(3, term))) break;
      sum.add(cached(3, term));
      ++additions;
      std::vector<Ordinal> next;
      std::ranges::set_symmetric_difference(wanted, term, std::back_inserter(next), std::greater{});
      wanted = next;
      expect(bool(sum.boundary()) == !wanted.empty(), "a short sum is wrong about being zero");
    }
    if (wanted.empty()) continue;
    const Boundary kept = sum.cache(arena);
    expect(kept.triangle() == 7 && kept.front().empty(), "a short sum has another header");
    expect(std::ranges::equal(kept.critical(), wanted), "a short sum has other edges");
  }
  expect(additions > 100, "too few sums were short");
}

}  // namespace morse_sandwich
