// This file computes the membranes of the chosen cycles in parallel.
#pragma once

#include "membranes/fill.hpp"
#include "membranes/sweep.hpp"

namespace morse_sandwich {

/// `births` are the critical edges that create the classes of the request.
template <Walkable D>
Membranes extract_membranes(const D& domain, const CriticalCellsByDimension& critical,
                            std::span<const Ordinal> births, const MembraneRequest& request,
                            const Metric& metric, Team& team) {
  team.begin("membranes");
  std::vector<Vertex> deaths;
  for (const Ordinal edge : births) {
    const Ordinal killer = critical[1].killer[edge];
    deaths.push_back(killer < critical[2].size() ? critical[2].vertex[killer] : kNone);
  }
  auto cache = filled<const std::uint32_t*>(critical[1].size(), nullptr, team);
  PerWorker<Generators<D>> generators(team);
  const Sweep sweep = [&](std::size_t i, std::span<const Edge> cycle, Budget budget,
                          unsigned worker) {
    return swept_chain(cycle, births[i], domain, critical,
                       generators.get(worker, domain, critical, cache, team), budget, team);
  };
  const Lattice* lattice = nullptr;
  if constexpr (requires { domain.lattice(); }) lattice = &domain.lattice();
  return fill_cycles(request, deaths, sweep, domain.dimension(), lattice, domain.field(), metric,
                     team);
}

}  // namespace morse_sandwich
