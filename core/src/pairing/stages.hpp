// This file runs the three stages that follow the gradient: the critical cells, the extremum-saddle
// pairs and the saddle-saddle pairs. It skips those that a request does not need (the paper's
// section 3).
#pragma once

#include <optional>

#include "morse_sandwich/sandwich.hpp"
#include "pairing/cohomology.hpp"
#include "pairing/extremum_saddle.hpp"
#include "support/kruskal.hpp"

namespace morse_sandwich {

struct Plan {
  template <Domain D>
  Plan(const D& domain, Dimensions wanted) : reported(wanted) {
    const auto d = std::size_t(domain.dimension());
    reported &= (2u << d) - 1;
    if (domain.contractible() && d > 0) reported.reset(d);
    // Stage p pairs p-cells with (p+1)-cells. An infinite class of dimension p is a cell that both
    // stage p - 1 and stage p leave unpaired.
    Dimensions stages = reported;
    if (!domain.contractible()) stages |= reported >> 1;
    saddles = stages[1] && (d == 3 || (d == 2 && !domain.has_dual()));
    minima = d > 0 && (stages[0] || saddles);
    maxima = domain.has_dual() && (stages[d - 1] || saddles);
    cells = unsigned(reported.to_ulong()) | (minima ? 0b0011 : 0) | (saddles ? 0b0110 : 0);
    if (maxima) cells |= 3u << (d - 1);
  }

  /// Those wanted, less those in which the domain can have no class.
  Dimensions reported;
  /// Bit p is set if the critical p-cells are needed.
  unsigned cells;
  /// Whether the minimum-saddle, the saddle-maximum and the saddle-saddle pairs are.
  bool minima, maxima, saddles;
};

/// Finds the extremum-saddle pairs. With few threads, the two union-finds run side by side.
template <Domain D>
void pair_extrema(const D& domain, const Plan& plan, CriticalCellsByDimension& critical,
                  Team& team) {
  team.begin("extremum-saddle pairs");
  std::optional<MergeGraph> below, above;
  if (plan.minima) below.emplace(trace_unstable_sets(domain, critical, team));
  if (plan.maxima) above.emplace(trace_stable_sets(domain, critical, team));
  const auto merge = [&](std::size_t task, unsigned) {
    if (auto& graph = task == 0 ? below : above) graph->merge(team);
  };
  if (shares_sweeps(team))
    merge(0, 0), merge(1, 0);
  else
    team.run(2, merge);
  if (below) pair_minima(*below, critical, team);
  if (above) pair_maxima(domain, *above, critical, team);
}

/// Finds the saddle-saddle pairs.
template <Domain D>
void pair_saddles(const D& domain, const Plan& plan, CriticalCellsByDimension& critical,
                  Team& team) {
  if (!plan.saddles) return;
  team.begin("saddle-saddle pairs");
  if constexpr (Reversible<D>)
    if (domain.is_reversible() && is_quicker_reversed(critical, domain.field()))
      return pair_in_reverse(domain, critical, team);
  pair_critical_simplices(
      domain, critical[1], critical[2], team,
      [&](Ordinal edge, Ordinal triangle) { record_pair(critical, 1, edge, triangle); });
}

/// All the stages that follow the gradient.
template <Domain D>
CriticalCellsByDimension pair_critical_cells(const D& domain, const Plan& plan, bool sandwiched,
                                             Team& team) {
  team.begin("critical cells");
  CriticalCellsByDimension critical = find_critical_cells(domain, plan.cells, team);
  if (!sandwiched) pair_saddles(domain, plan, critical, team);
  pair_extrema(domain, plan, critical, team);
  if (sandwiched) pair_saddles(domain, plan, critical, team);
  return critical;
}

}  // namespace morse_sandwich
