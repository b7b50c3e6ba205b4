// This file finds a short homology basis of a surface or a graph, by de Pina's method (1995).
//
// Each loop is the shortest that crosses its cocycle an odd number of times. That cocycle is first
// made even on all the earlier loops, so the loops are independent. If each is within some factor
// of the shortest, their total is within that factor of the shortest basis (Kavitha et al., 2007).
#pragma once

#include <map>
#include <set>
#include <utility>

#include "cycles/cocycles.hpp"
#include "cycles/odd_loop.hpp"

namespace morse_sandwich {

/// The shortest basis of a grid with no removed vertex and with axes at right angles is a straight
/// line along each periodic axis. Each infinite class gets one, through its birth vertex. For any
/// other domain, or a level that leaves out part of the grid, the result is empty.
template <Walkable D>
std::map<Ordinal, Loop> straight_basis(const D& domain, const CriticalCells& edges, Level level,
                                       const Metric& metric) {
  std::map<Ordinal, Loop> basis;
  if constexpr (requires { domain.is_whole(); }) {
    if (!domain.is_whole() || !level.holds(domain.field(), domain.last_vertex()) ||
        !metric.has_right_angles())
      return basis;
    const auto& lattice = domain.lattice();
    Ordinal birth = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (!lattice.periodic[axis]) continue;
      while (birth < edges.size() && edges.killer[birth] <= CriticalCells::kNegative) ++birth;
      require(birth < edges.size(), "each periodic axis has an infinite class");
      auto at = lattice.index(edges.vertex[birth]);
      Loop& line = basis[birth++];
      for (at[axis] = 0; at[axis] < lattice.size[axis]; ++at[axis])
        line.push_back(lattice.vertex(at));
    }
  }
  return basis;
}

/// A loop for each infinite class that is born before critical edge `stop`, by its critical edge.
/// A loop depends only on those of earlier classes.
template <Walkable D, WholeStars Stars>
std::map<Ordinal, Loop> short_basis(const D& domain, const Stars& stars,
                                    const CriticalCellsByDimension& critical, Ordinal stop,
                                    Level level, const Metric& metric, Team& team) {
  if (stop == 0) return {};
  Cocycles<D, Stars> cocycles(domain, stars, critical, team);
  std::map<Ordinal, Loop> basis;
  std::map<Ordinal, std::vector<std::uint64_t>> duals;
  std::unordered_multimap<std::uint64_t, Ordinal> loops_by_edge;
  for (Ordinal birth = 0; birth < stop; ++birth) {
    if (critical[1].killer[birth] <= CriticalCells::kNegative) continue;
    std::vector<std::uint64_t> cocycle;
    std::set<Ordinal> odd_loops;
    const auto add = [&](const std::vector<std::uint64_t>& edges) {
      team.check();
      cocycle.insert(cocycle.end(), edges.begin(), edges.end());
      for (const std::uint64_t edge : edges)
        for (auto [loop, end] = loops_by_edge.equal_range(edge); loop != end; ++loop)
          if (!odd_loops.erase(loop->second)) odd_loops.insert(loop->second);
    };
    add(cocycles.of(birth));
    // A loop's own cocycle is odd on it and even on those before it.
    while (!odd_loops.empty()) add(duals.at(*odd_loops.begin()));
    cancel_pairs(cocycle);

    basis[birth] = OddLoopSearch(cocycle, stars, domain.field(), level, metric, team).shortest();
    for_each_edge(basis[birth],
                  [&](Vertex a, Vertex b) { loops_by_edge.emplace(key_of(a, b), birth); });
    duals[birth] = std::move(cocycle);
  }
  return basis;
}

}  // namespace morse_sandwich
