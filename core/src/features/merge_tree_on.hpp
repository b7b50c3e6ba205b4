// This file computes the merge tree on any domain. It finds the minimum-saddle pairs, and the basin
// of every vertex.
#pragma once

#include "features/background.hpp"
#include "features/basins.hpp"
#include "features/plateaus.hpp"
#include "features/steepest_descent.hpp"
#include "pairing/critical_cells.hpp"

namespace morse_sandwich {

template <Draining D>
Buffer<Vertex> gradient_steps(const D& domain, std::span<const Vertex> minima, Team& team) {
  Buffer<Vertex> steps(domain.field().size);
  team.slices(steps.size(), team.grain(steps.size(), 1 << 16, 1 << 19),
              [&](std::size_t begin, std::size_t end, unsigned) {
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
  team.slices(edges.holders().size(), team.grain(edges.holders().size(), 128, 1024),
              [&](std::size_t begin, std::size_t end, unsigned) {
                for (const Vertex v : edges.holders().subspan(begin, end - begin)) {
                  std::uint32_t own = 0;
                  if (!follows_gradient)
                    domain.lower_neighbours(v, [&](Vertex u) {
                      if (tree.basin(u) == tree.basin(v)) own = domain.component(domain.edge(v, u));
                    });
                  const Ordinal first = edges.ordinal_at(begin++, 0);
                  for (std::uint32_t i = 0, count = domain.critical_count(v, 1); i < count; ++i) {
                    const Vertex u =
                        domain.lower_neighbour(domain.root(v, i + 1 == own ? 0 : i + 1));
                    tree.arcs[first + i] = {v, {tree.basin(v), tree.basin(u)}};
                  }
                }
              });
}

/// A bit for each of 64 vertices, which is clear only if all its neighbours are in its own basin.
inline std::uint64_t near_other_basins(const Lattice& lattice,
                                       std::span<const std::uint32_t> basins, std::size_t first) {
  const Stencil& stencil = *lattice.stencil;
  const std::size_t reach = std::ranges::max(std::span(lattice.offsets).first(stencil.half));
  if (lattice.any_periodic || first < reach || first + 64 + reach > basins.size())
    return ~std::uint64_t{0};
  return vectorised([&, own = &basins[first]] {
    std::array<std::uint32_t, 64> differences{};
    for_each_bit(stencil.edges & ((1u << stencil.half) - 1), [&](unsigned k) {
      const std::uint32_t *const ahead = own + lattice.offsets[k], *const behind =
                                                                       own - lattice.offsets[k];
      for (std::size_t i = 0; i < 64; ++i)
        differences[i] |= (own[i] ^ ahead[i]) | (own[i] ^ behind[i]);
    });
    return bits_where(64, [&](std::size_t i) { return differences[i] != 0; });
  });
}

/// On a shared plateau, basins no longer meet at critical edges, so any edge between two is an arc.
/// Of those at one value, the nearer to the exits come first.
template <Draining D, class Distance>
void join_on_plateaus(const D& domain, std::span<const Ground> ground, Distance&& distance,
                      MergeTree& tree, Team& team) {
  constexpr std::size_t kGrain = 1 << 16;
  const std::size_t slices = ground.size() / kGrain + 1;
  std::vector<std::vector<MergeTree::Arc>> parts(slices + tree.minima.size() / (kGrain / 16) + 1);
  team.slices(ground.size(), kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    auto& part = parts[begin / kGrain];
    for (std::size_t first = begin; first < end; first += 64) {
      std::uint64_t shared = bits_where(
          end - first, [&](std::size_t i) { return ground[first + i] == Ground::shared; });
      if constexpr (kIsGrid<D>)
        if (shared) shared &= near_other_basins(domain.lattice(), tree.codes, first);
      for_each_bit(shared, [&](unsigned i) {
        const auto v = Vertex(first + i);
        std::uint32_t last = kNone;
        domain.lower_neighbours(v, [&](Vertex u) {
          if (tree.basin(u) != tree.basin(v) && std::exchange(last, tree.basin(u)) != tree.basin(u))
            part.push_back({v, {tree.basin(v), last}});
        });
      });
    }
  });
  // A minimum that now drains to an exit has an empty basin, and dies where it is.
  team.slices(tree.minima.size(), kGrain / 16, [&](std::size_t begin, std::size_t end, unsigned) {
    for (auto ordinal = std::uint32_t(begin); ordinal < end; ++ordinal)
      if (const Vertex v = tree.minima[ordinal]; ground[v] == Ground::shared)
        parts[slices + begin / (kGrain / 16)].push_back({v, {ordinal, tree.basin(v)}});
  });
  Buffer<MergeTree::Arc> found = joined(std::span(std::as_const(parts)), team);
  const std::size_t at_saddles = tree.arcs.size();
  if (at_saddles + found.size() > kMaxCriticalCells) throw std::bad_alloc();
  sort_arcs(found, team, [&](Vertex v) { return std::bit_cast<std::uint32_t>(distance(v)); });

  // The critical edges on those plateaus now join nothing.
  Buffer<MergeTree::Arc> arcs(at_saddles + found.size());
  team.each(arcs.size(), [&](std::size_t i) {
    arcs[i] = i < at_saddles ? tree.arcs[i] : found[i - at_saddles];
    if (i < at_saddles && ground[arcs[i].saddle] == Ground::shared)
      arcs[i].basins[1] = arcs[i].basins[0];
  });
  sort_arcs(tree.arcs = std::move(arcs), team, [&](Vertex v) { return tree.field.key(v); });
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

  std::optional<Background> background;
  const auto drain = [&](Buffer<Vertex> steps) {
    find_basins(tree.codes = std::move(steps), tree.minima, team);
    if (background) background->reconnect(tree.codes, team);
    join_at_saddles(domain, critical[1], !drainage.steepest, tree, team);
  };
  if (!drainage.steepest) {
    drain(gradient_steps(domain, tree.minima, team));
  } else if (Descent descent = steepest_descent(domain, *drainage.steepest, team);
             !drainage.shares_plateaus || descent.ground.empty()) {
    drain(std::move(descent.next));
  } else {
    team.begin("plateaus");
    if constexpr (kIsGrid<D>)
      if (domain.is_whole())
        background = Background::share(domain.lattice(), tree.field, tree.last, *drainage.steepest,
                                       descent, team);
    const auto& stars = domain.stars(team);
    const Plateaus plateaus(stars, tree.field, *drainage.steepest, descent, team);
    drain(std::move(descent.next));
    // Distances are compared only among the vertices of one value.
    const auto distance = [&](Vertex v) {
      const float square = background ? background->squared_distance(v) : 0;
      return square > 0 ? square : plateaus.distance(v);
    };
    if (background || plateaus.is_any_shared())
      join_on_plateaus(domain, descent.ground, distance, tree, team);
  }
  find_deaths(tree, team);
  return tree;
}

}  // namespace morse_sandwich
