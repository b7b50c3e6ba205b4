// The merge tree on any domain: the lower slice of the sandwich's bread, with every vertex's basin.
#pragma once

#include "morse_sandwich/merge_tree.hpp"
#include "pairing/critical_cells.hpp"
#include "pairing/merge_graph.hpp"

namespace morse_sandwich {

/// Gives MergeTree's codes. `step` is as the Draining concept describes.
///
/// An entry below the number of vertices is a vertex further down, and any other is final. Walking
/// each line would mispredict its end, so two sweeps with no branch shorten the lines first.
template <class Step>
Buffer<std::uint32_t> find_basins(std::size_t size, std::span<const Vertex> minima, Step&& step,
                                  Team& team) {
  if (size + minima.size() >= kNone)
    throw std::invalid_argument("basins need fewer than 2^32 vertices and minima together");
  Buffer<std::uint32_t> codes(size);
  // Threads read one another's entries. Whichever value they see is on the same line.
  const auto get = [at = codes.data()](Vertex v) {
    return atomically(at[v]).load(std::memory_order_relaxed);
  };
  const auto set = [at = codes.data()](Vertex v, std::uint32_t to) {
    atomically(at[v]).store(to, std::memory_order_relaxed);
  };
  const auto each_slice = [&](auto body) {
    const std::size_t grain = std::clamp<std::size_t>(size / team.size() + 1, 1 << 16, 1 << 24);
    team.slices(size, grain, [&](std::size_t begin, std::size_t end, unsigned) {
      auto own = body;  // A copy, which the stores cannot change, and so stays in registers.
      own(Vertex(begin), Vertex(end));
    });
  };
  each_slice([step, at = codes.data()](Vertex begin, Vertex end) {
    for (Vertex v = begin; v < end; ++v) at[v] = step(v);
  });
  team.each(minima.size(), [&](std::size_t rank) { set(minima[rank], minima[rank]); });
  each_slice([=](Vertex begin, Vertex end) {
    for (Vertex v = begin; v < end; ++v) set(v, get(get(get(v))));
    for (Vertex v = end; v-- > begin;) set(v, get(get(get(v))));
  });
  team.each(minima.size(), [&](std::size_t rank) { set(minima[rank], kNone - 1 - Rank(rank)); });
  each_slice([=](Vertex begin, Vertex end) {
    for (Vertex v = begin; v < end; ++v) {
      const Vertex next = get(v);
      if (next >= size) continue;
      std::uint32_t code = next == v ? kNone : get(next);
      if (code < size) [[unlikely]] {
        while (code < size) code = get(code);
        for (Vertex u = next, after; (after = get(u)) < size; u = after) set(u, code);
      }
      set(v, code);
    }
  });
  return codes;
}

template <Draining D>
MergeTree merge_tree_on(const D& domain, const Metric* steepest, Team& team) {
  team.begin("merge tree");
  CriticalCellsByDimension critical = find_critical_cells(domain, domain.dimension() ? 3 : 1, team);
  const CriticalCells& edges = critical[1];
  MergeTree tree;
  tree.field = domain.field();
  tree.last = domain.last_vertex();
  tree.nan_count = domain.nan_count();
  if (steepest)
    tree.codes = find_basins(tree.field.size, critical[0].vertex,
                             domain.steepest_descent(*steepest, team), team);
  else
    tree.codes = find_basins(tree.field.size, critical[0].vertex, domain.any_descent(), team);
  tree.minima = std::move(critical[0].vertex);

  // Each arc joins the saddle's own basin to that of a neighbour, so that basins that are merged
  // stay connected. The saddle's own is that of one component, whose arc goes to component 0.
  MergeGraph graph(tree.minima.size() + 1, edges.size());
  team.slices(edges.holders().size(), 1024, [&](std::size_t begin, std::size_t end, unsigned) {
    std::vector<MergeGraph::Node> ends(2);
    for (const Vertex v : edges.holders().subspan(begin, end - begin)) {
      std::uint32_t own = 0;
      if (steepest)
        domain.lower_neighbours(v, [&](Vertex u) {
          if (tree.basin(u) == tree.basin(v)) own = domain.component(domain.edge(v, u));
        });
      ends[0] = 1 + tree.basin(v);
      for (std::uint32_t i = 0, count = domain.critical_count(v, 1); i < count; ++i) {
        ends[1] = 1 + tree.basin(domain.lower_neighbour(domain.root(v, i + 1 == own ? 0 : i + 1)));
        graph.set_arc(edges.rank({v, i}), ends);
      }
    }
  });
  graph.merge(team);

  tree.deaths = filled(tree.minima.size(), kNone, team);
  tree.arcs.resize(edges.size());
  team.each(edges.size(), [&](std::size_t e) {
    tree.arcs[e] = {edges.vertex[e], {graph.ends(e)[0] - 1, graph.ends(e)[1] - 1}};
    if (graph.victim(e) > 0) tree.deaths[graph.victim(e) - 1] = edges.vertex[e];
  });
  return tree;
}

}  // namespace morse_sandwich
