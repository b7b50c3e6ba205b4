// The merge tree on any domain: the lower slice of the sandwich's bread, with every vertex's basin.
#pragma once

#include "morse_sandwich/merge_tree.hpp"
#include "pairing/critical_cells.hpp"
#include "pairing/merge_graph.hpp"

namespace morse_sandwich {

/// `step` gives a lower neighbour of a vertex that is no minimum. It is called about once for each.
template <Draining D, class Step>
Buffer<std::uint32_t> find_basins(const D& domain, std::span<const Vertex> minima, Step&& step,
                                  Team& team) {
  auto basins = filled(domain.field().size, kNone, team);
  team.each(minima.size(), [&](std::size_t rank) { basins[minima[rank]] = Rank(rank); });
  // Two threads that walk the same line write the same values.
  const auto basin = [at = basins.data()](Vertex v) -> decltype(auto) { return atomically(at[v]); };
  const bool backwards = domain.field().superlevel;
  team.slices(basins.size(), 1 << 17, [&](std::size_t begin, std::size_t end, unsigned) {
    std::vector<Vertex> trail;
    // Ties descend towards the vertices that are visited first, so a plateau needs no walk.
    for (std::size_t i = begin; i < end; ++i) {
      const auto v = Vertex(backwards ? basins.size() - 1 - i : i);
      if (basin(v).load(std::memory_order_relaxed) != kNone || !domain.contains(v)) continue;
      std::uint32_t found;
      for (Vertex u = step(v); (found = basin(u).load(std::memory_order_relaxed)) == kNone;
           u = step(u))
        trail.push_back(u);
      basin(v).store(found, std::memory_order_relaxed);
      for (const Vertex u : trail) basin(u).store(found, std::memory_order_relaxed);
      trail.clear();
    }
  });
  return basins;
}

template <Draining D>
MergeTree merge_tree_on(std::shared_ptr<const D> owned, const Metric* steepest, Team& team) {
  const D& domain = *owned;
  team.begin("merge tree");
  CriticalCellsByDimension critical = find_critical_cells(domain, domain.dimension() ? 3 : 1, team);
  const CriticalCells& edges = critical[1];
  MergeTree tree;
  tree.field = domain.field();
  tree.last = domain.last_vertex();
  tree.nan_count = domain.nan_count();
  tree.minima = std::move(critical[0].vertex);
  if (steepest)
    tree.basins = find_basins(domain, tree.minima, domain.steepest_descent(*steepest, team), team);
  else
    tree.basins =
        find_basins(domain, tree.minima, [&](Vertex v) { return domain.descend(v); }, team);

  // Each arc joins the saddle's own basin to that of a neighbour, so that basins that are merged
  // stay connected. The saddle's own is that of one component, whose arc goes to component 0.
  MergeGraph graph(tree.minima.size() + 1, edges.size());
  team.slices(edges.holders().size(), 1024, [&](std::size_t begin, std::size_t end, unsigned) {
    std::vector<MergeGraph::Node> ends(2);
    for (const Vertex v : edges.holders().subspan(begin, end - begin)) {
      std::uint32_t own = 0;
      if (steepest)
        domain.lower_neighbours(v, [&](Vertex u) {
          if (tree.basins[u] == tree.basins[v]) own = domain.component(domain.edge(v, u));
        });
      ends[0] = 1 + tree.basins[v];
      for (std::uint32_t i = 0, count = domain.critical_count(v, 1); i < count; ++i) {
        ends[1] = 1 + tree.basins[domain.lower_neighbour(domain.root(v, i + 1 == own ? 0 : i + 1))];
        graph.set_arc(edges.rank({v, i}), ends);
      }
    }
  });
  graph.merge(team);

  tree.deaths = filled(tree.minima.size(), kNone, team);
  const Packing merges(edges.size(), 1 << 15, team,
                       [&](std::size_t e) { return graph.victim(e) > 0; });
  tree.arcs.resize(merges.total());
  merges.fill(team, [&](std::size_t e, std::size_t& at) {
    if (graph.victim(e) == 0) return;
    tree.deaths[graph.victim(e) - 1] = edges.vertex[e];
    tree.arcs[at++] = {edges.vertex[e], {graph.ends(e)[0] - 1, graph.ends(e)[1] - 1}};
  });
  tree.lower_neighbours = [owned](Vertex v, std::vector<Vertex>& found) {
    found.clear();
    owned->lower_neighbours(v, [&](Vertex u) { found.push_back(u); });
  };
  return tree;
}

}  // namespace morse_sandwich
