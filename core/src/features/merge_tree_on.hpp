// The merge tree on any domain: the lower slice of the sandwich's bread, with every vertex's basin.
#pragma once

#include "features/basins.hpp"
#include "features/plateaus.hpp"
#include "features/steepest_descent.hpp"
#include "pairing/critical_cells.hpp"

namespace morse_sandwich {

template <Draining D>
Buffer<Vertex> gradient_steps(const D& domain, std::span<const Vertex> minima, Team& team) {
  Buffer<Vertex> steps(domain.field().size);
  team.slices(steps.size(), 1 << 19, [&](std::size_t begin, std::size_t end, unsigned) {
    const auto step = domain.any_descent();
    Vertex* const out = steps.data();
    for (auto v = Vertex(begin); v < end; ++v) out[v] = step(v);
  });
  team.each(minima.size(), [&](std::size_t ordinal) { steps[minima[ordinal]] = minima[ordinal]; });
  return steps;
}

/// An arc for each critical edge. It joins the saddle's own basin to that of a neighbour, so that
/// basins that are merged stay connected. If the saddle does not follow the gradient, its own basin
/// may be that of a further component of its lower link, whose arc then goes to component 0.
template <Draining D>
void join_at_saddles(const D& domain, const CriticalCells& edges, bool follows_gradient,
                     MergeTree& tree, Team& team) {
  tree.arcs.resize(edges.size());
  team.slices(edges.holders().size(), 1024, [&](std::size_t begin, std::size_t end, unsigned) {
    for (const Vertex v : edges.holders().subspan(begin, end - begin)) {
      std::uint32_t own = 0;
      if (!follows_gradient)
        domain.lower_neighbours(v, [&](Vertex u) {
          if (tree.basin(u) == tree.basin(v)) own = domain.component(domain.edge(v, u));
        });
      const Ordinal first = edges.ordinal_at(begin++, 0);
      for (std::uint32_t i = 0, count = domain.critical_count(v, 1); i < count; ++i) {
        const Vertex u = domain.lower_neighbour(domain.root(v, i + 1 == own ? 0 : i + 1));
        tree.arcs[first + i] = {v, {tree.basin(v), tree.basin(u)}};
      }
    }
  });
}

/// On a shared plateau, basins no longer meet at critical edges, so any edge between two is an arc.
/// Of those at one value, the nearer to the exits come first.
template <Draining D, class Distance>
void join_on_plateaus(const D& domain, std::span<const Ground> ground, Distance&& distance,
                      MergeTree& tree, Team& team) {
  constexpr std::size_t kGrain = 1 << 16;
  std::vector<std::vector<MergeTree::Arc>> parts(ground.size() / kGrain + 2);
  team.slices(ground.size(), kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    auto& part = parts[begin / kGrain];
    for (auto v = Vertex(begin); v < end; ++v) {
      if (ground[v] != Ground::shared) continue;
      std::uint32_t last = kNone;
      domain.lower_neighbours(v, [&](Vertex u) {
        if (tree.basin(u) != tree.basin(v) && std::exchange(last, tree.basin(u)) != tree.basin(u))
          part.push_back({v, {tree.basin(v), last}});
      });
    }
  });
  // A minimum that now drains to an exit has an empty basin, and dies where it is.
  for (std::uint32_t ordinal = 0; ordinal < tree.minima.size(); ++ordinal)
    if (const Vertex v = tree.minima[ordinal]; ground[v] == Ground::shared)
      parts.back().push_back({v, {ordinal, tree.basin(v)}});

  Buffer<MergeTree::Arc> found;
  for (auto& part : parts) found.insert(found.end(), part.begin(), part.end()), part = {};
  if (found.size() + tree.arcs.size() > kMaxCriticalCells) throw std::bad_alloc();
  Buffer<SortItem> order(found.size());
  team.each(order.size(), [&](std::size_t i) {
    const Vertex v = found[i].saddle;
    order[i] = {std::bit_cast<std::uint32_t>(distance(v)), v, std::uint32_t(i)};
  });
  sort_by_key(order, team);
  team.each(order.size(), [&](std::size_t i) { order[i].key = tree.field.key(order[i].vertex); });
  sort_by_key(order, team);

  const Buffer<MergeTree::Arc> at_saddles = std::exchange(tree.arcs, {});
  tree.arcs.reserve(at_saddles.size() + found.size());
  auto item = order.begin();
  for (const MergeTree::Arc& arc : at_saddles) {
    if (ground[arc.saddle] == Ground::shared) continue;
    for (; item != order.end() && item->key < tree.field.key(arc.saddle); ++item)
      tree.arcs.push_back(found[item->payload]);
    tree.arcs.push_back(arc);
  }
  for (; item != order.end(); ++item) tree.arcs.push_back(found[item->payload]);
}

template <Draining D>
MergeTree merge_tree_on(const D& domain, Drainage drainage, Team& team) {
  team.begin("merge tree");
  CriticalCellsByDimension critical = find_critical_cells(domain, domain.dimension() ? 3 : 1, team);
  MergeTree tree;
  tree.field = domain.field();
  tree.last = domain.last_vertex();
  tree.nan_count = domain.nan_count();
  tree.dimension = domain.dimension();
  tree.minima = std::move(critical[0].vertex);

  const auto drain = [&](Buffer<Vertex> steps) {
    find_basins(tree.codes = std::move(steps), tree.minima, team);
    join_at_saddles(domain, critical[1], !drainage.steepest, tree, team);
  };
  if (!drainage.steepest) {
    drain(gradient_steps(domain, tree.minima, team));
  } else if (Descent descent = steepest_descent(domain, *drainage.steepest, team);
             !drainage.shares_plateaus || descent.ground.empty()) {
    drain(std::move(descent.next));
  } else {
    team.begin("plateaus");
    const auto& stars = domain.stars(team);
    const Plateaus plateaus(stars, tree.field, *drainage.steepest, descent, team);
    drain(std::move(descent.next));
    if (plateaus.is_any_shared())
      join_on_plateaus(
          domain, descent.ground, [&](Vertex v) { return plateaus.distance(v); }, tree, team);
  }
  find_deaths(tree, team);
  return tree;
}

}  // namespace morse_sandwich
