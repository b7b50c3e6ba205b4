// This file finds the extremum-saddle pairs, which have the dimensions 0 and d - 1 (the paper's
// section 5).
#pragma once

#include "pairing/critical_cells.hpp"
#include "pairing/integral_lines.hpp"
#include "pairing/merge_graph.hpp"

namespace morse_sandwich {

/// Lines are quicker many at a time, but where the saddles are few, their lines are long.
inline std::size_t saddles_per_task(const CriticalCells& saddles, const Team& team) {
  const std::size_t holders = saddles.holders().size();
  return team.grain(holders, std::clamp<std::size_t>(holders / 48, 16, 1024), 1024);
}

/// Joins the two minima that end the unstable set of each critical edge. The node of a minimum is
/// its ordinal plus 1, and the arc of an edge is its ordinal.
template <Descending D>
MergeGraph trace_unstable_sets(const D& domain, const CriticalCellsByDimension& critical,
                               Team& team) {
  const CriticalCells &minima = critical[0], &edges = critical[1];
  MergeGraph graph(minima.size() + 1, edges.size(), team);
  IntegralLines lines(domain.field().size, team);
  team.slices(edges.holders().size(), saddles_per_task(edges, team),
              [&](auto begin, auto end, unsigned) {
                const auto holders = edges.holders().subspan(begin, end - begin);
                std::vector<std::uint32_t> ends;
                ends.reserve(3 * holders.size());
                for (const Vertex v : holders)
                  for (std::uint32_t i = 0, count = domain.critical_count(v, 1); i <= count; ++i)
                    ends.push_back(domain.lower_neighbour(domain.root(v, i)));
                lines.follow(ends, [&](Vertex u) { return domain.descend(u); });
                for (std::uint32_t& node : ends) node = 1 + minima.ordinal({node, 0});
                const std::uint32_t* own = ends.data();
                for (const Vertex v : holders) {
                  const std::uint32_t count = domain.critical_count(v, 1),
                                      first = edges.ordinal_at(begin++, 0);
                  for (std::uint32_t i = 0; i < count; ++i)
                    graph.set_arc(first + i, std::array{own[0], own[i + 1]});
                  own += count + 1;
                }
              });
  return graph;
}

/// Joins the maxima that end the stable set of each critical (d-1)-cell. The order is reversed:
/// the holes are the first nodes, and then come the maxima from the highest down, as the arcs do.
template <Ascending D>
MergeGraph trace_stable_sets(const D& domain, const CriticalCellsByDimension& critical,
                             Team& team) {
  const auto d = std::size_t(domain.dimension());
  const CriticalCells &saddles = critical[d - 1], &maxima = critical[d];
  MergeGraph graph(maxima.size() + domain.hole_count(), saddles.size(), team);
  IntegralLines lines(domain.dual_size(), team);
  team.slices(saddles.holders().size(), saddles_per_task(saddles, team),
              [&](auto begin, auto end, unsigned) {
                std::vector<std::uint32_t> ends;
                // Each arc, and where its ends stop.
                std::vector<std::pair<Ordinal, std::size_t>> arcs;
                ends.reserve(3 * (end - begin)), arcs.reserve(2 * (end - begin));
                for (const Vertex v : saddles.holders().subspan(begin, end - begin)) {
                  const Ordinal first = saddles.size() - 1 - saddles.ordinal_at(begin++, 0);
                  std::uint32_t done = 0;
                  const auto finish_up_to = [&](std::uint32_t i) {
                    while (done < i) arcs.emplace_back(first - done++, ends.size());
                  };
                  domain.sides(v, [&](std::uint32_t i, std::uint32_t side) {
                    finish_up_to(i);
                    ends.push_back(side);
                  });
                  finish_up_to(domain.critical_count(v, domain.dimension() - 1));
                }
                lines.follow(ends, [&](std::uint32_t node) { return domain.ascend(node); });
                const std::uint32_t last = domain.hole_count() - 1 + maxima.size();
                for (std::uint32_t& top : ends) {
                  const std::uint32_t hole = top == kNone ? 0 : domain.hole(top);
                  top = hole != kNone ? hole : last - maxima.ordinal(domain.maximum(top));
                }
                std::size_t start = 0;
                for (const auto& [arc, stop] : arcs) {
                  graph.set_arc(arc, std::span(ends).subspan(start, stop - start));
                  start = stop;
                }
              });
  return graph;
}

/// Reads the pairs off the merged graph of `trace_unstable_sets`.
inline void pair_minima(const MergeGraph& graph, CriticalCellsByDimension& critical, Team& team) {
  team.each(critical[1].size(), [&](std::size_t arc) {
    if (const auto node = graph.victim(arc)) record_pair(critical, 0, node - 1, Ordinal(arc));
  });
}

/// The same for `trace_stable_sets`.
template <Ascending D>
void pair_maxima(const D& domain, const MergeGraph& graph, CriticalCellsByDimension& critical,
                 Team& team) {
  const auto d = std::size_t(domain.dimension());
  team.each(critical[d - 1].size(), [&](std::size_t arc) {
    const Ordinal saddle = critical[d - 1].size() - 1 - Ordinal(arc), node = graph.victim(arc);
    if (node >= domain.hole_count())
      record_pair(critical, d - 1, saddle, critical[d].size() - 1 - (node - domain.hole_count()));
    else if (node > 0)  // It closes a cavity. Propagation would find that too, but slowly.
      critical[d - 1].killer[saddle] = CriticalCells::kEssential;
  });
}

}  // namespace morse_sandwich
