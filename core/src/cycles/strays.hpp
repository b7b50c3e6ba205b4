// A raw cycle can have separate loops that its class does not need. This file drops them.
#pragma once

#include <map>
#include <numeric>

#include "cycles/generators.hpp"

namespace morse_sandwich {

/// Which loops a cycle can lose, alone or together.
struct Strays {
  /// Those that bound before this critical triangle enters.
  Ordinal time;
  /// The cycle must go on passing this vertex, if there is one.
  Vertex birth = kNone;
  /// Those, too, that by then are in a class that is born before this critical edge.
  Ordinal earliest = 0;

  /// Propagates a cycle past the classes of strays. Gives the critical edge that then holds it, or
  /// kNone if it is a stray.
  template <Walkable D>
  Ordinal reduce(Front& front, const CriticalCells& edges, Generators<D>& generators) const {
    for (Ordinal pivot; (pivot = generators.propagate(front)) != kNone;) {
      if (pivot < earliest)
        front.drain([](LowerEdge) {});
      else if (edges.killer[pivot] < time)
        front.add(generators.boundary(pivot));
      else
        return pivot;
    }
    return kNone;
  }
};

/// It is Gaussian elimination on the loops, modulo the boundaries of dead classes.
template <Walkable D>
void drop_strays(std::vector<Loop>& loops, Strays strays, const D& domain,
                 const CriticalCells& edges, const Metric& metric, Generators<D>& generators) {
  if (loops.size() < 2) return;
  std::vector<std::size_t> order(loops.size());
  std::iota(order.begin(), order.end(), 0);
  // A loop that alone passes the birth vertex is in no sum that bounds. It is mostly the longest.
  const auto has_birth = [&](std::size_t i) {
    return std::ranges::count(loops[i], strays.birth) > 0;
  };
  if (std::ranges::count_if(order, has_birth) == 1) std::erase_if(order, has_birth);
  std::vector<double> lengths(loops.size());
  for (const std::size_t i : order) lengths[i] = length(loops[i], metric);
  // Shortest first, so that of two loops that can replace each other, the longer goes.
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return ordered(lengths[i]); });

  struct Sum {
    std::vector<std::size_t> loops;
    std::vector<std::uint32_t> front;
  };
  std::map<Ordinal, Sum> by_pivot;
  std::vector<bool> kept(loops.size(), true);
  Front front(domain.field());
  for (const std::size_t i : order) {
    // Only an earlier loop that does not bound could replace the last, so spare its propagation.
    if (i == order.back() && by_pivot.empty() && order.size() == loops.size()) break;
    Sum sum{{i}, {}};
    for_each_edge(loops[i], [&](Vertex a, Vertex b) { front.add(domain.edge(a, b)); });
    Ordinal pivot;
    while ((pivot = strays.reduce(front, edges, generators)) != kNone) {
      const auto earlier = by_pivot.find(pivot);
      if (earlier == by_pivot.end()) break;
      front.add(earlier->second.front);
      sum.loops.insert(sum.loops.end(), earlier->second.loops.begin(), earlier->second.loops.end());
    }
    cancel_pairs(sum.loops);
    if (pivot != kNone) {
      front.drain(sum.front);
      by_pivot.emplace(pivot, std::move(sum));
      continue;
    }
    // The sum is a boundary. Adding it drops its loops, and brings back any dropped before.
    double gain = 0;
    for (const std::size_t j : sum.loops) gain += kept[j] ? lengths[j] : -lengths[j];
    if (!(gain < 0))
      for (const std::size_t j : sum.loops) kept[j] = !kept[j];
  }

  std::vector<Loop> needed;
  for (std::size_t i = 0; i < loops.size(); ++i)
    if (kept[i]) needed.push_back(std::move(loops[i]));
  loops = std::move(needed);
}

}  // namespace morse_sandwich
