// This file computes the cycles of the chosen classes in parallel.
#pragma once

#include "cycles/basis.hpp"
#include "cycles/cycle_maker.hpp"
#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

/// The length of the shortest edge at each of some vertices.
template <WholeStars Stars, class VertexAt>
Buffer<double> shortest_edges(const Stars& stars, std::size_t count, VertexAt&& vertex_at,
                              const Metric& metric, Team& team) {
  Buffer<double> lengths(count, INFINITY);
  team.each(count, [&](std::size_t i) {
    const auto v = Vertex(vertex_at(i));
    stars.neighbours(v, [&](Vertex u) { lengths[i] = std::min(lengths[i], metric.length(v, u)); });
  });
  return lengths;
}

/// `births` are the critical edges that create the classes of the request.
template <Walkable D>
Cycles extract_cycles(const D& domain, const CriticalCellsByDimension& critical,
                      std::span<const Ordinal> births, const CycleRequest& request,
                      const Metric& metric, Team& team) {
  team.begin("cycles");
  const CriticalCells& edges = critical[1];
  const Field& field = domain.field();
  const auto& stars = domain.stars(team);
  const bool are_rings = request.kind == CycleKind::ring;
  auto cache = filled<const std::uint32_t*>(edges.size(), nullptr, team);
  PerWorker<CycleMaker<D, std::remove_cvref_t<decltype(stars)>>> makers(team);

  const auto is_finite = [&](std::size_t i) {
    return edges.killer[births[i]] < critical[2].size();
  };
  // A ring's sublevel set holds its birth vertex and not its death vertex, even among equal values.
  const auto level_of = [&](std::size_t i) {
    const Field levels{request.levels, field.type, births.size(), field.superlevel};
    const Level level = std::max(Level::through(field, edges.vertex[births[i]]),
                                 Level::through_key(levels.key(Vertex(i))));
    if (!is_finite(i)) return level;
    return std::min(level, Level::before(field, critical[2].vertex[edges.killer[births[i]]]));
  };

  std::pair<Ordinal, Level> last{0, {}};
  for (std::size_t i = 0; are_rings && !request.is_part && i < births.size(); ++i)
    if (!is_finite(i)) last = std::max(last, {births[i] + 1, level_of(i)});
  std::map<Ordinal, Loop> basis = straight_basis(domain, edges, last.second, metric);
  // In a volume a cocycle is a whole sheet, and the search for the shortest basis takes too long.
  if (basis.empty() && domain.dimension() < 3)
    basis = short_basis(domain, stars, critical, last.first, last.second, metric, team);

  // Neighbours in space need the same boundaries and the same cache lines.
  std::vector<std::pair<Vertex, std::size_t>> schedule(births.size());
  for (std::size_t i = 0; i < births.size(); ++i) schedule[i] = {edges.vertex[births[i]], i};
  std::ranges::sort(schedule);

  std::vector<std::vector<Edge>> found(births.size());
  Cycles cycles;
  cycles.lengths.assign(births.size(), 0);
  team.slices(births.size(), births.size() / 1024 + 1, [&](auto begin, auto end, unsigned worker) {
    auto& maker = makers.get(worker, domain, stars, critical, cache, metric, team);
    for (const auto& job : std::span(schedule).subspan(begin, end - begin)) {
      const std::size_t i = job.second;
      const Ordinal edge = births[i];
      std::vector<Loop> loops;
      if (!are_rings)
        loops = maker.at_birth(edge, request.kind == CycleKind::tight);
      else if (basis.contains(edge))
        loops = maker.ring_like(basis.at(edge), level_of(i), kBasisSlack);
      else
        loops = maker.ring(edge, level_of(i), request.is_part);
      for (const Loop& loop : loops)
        for_each_edge(loop, [&](Vertex a, Vertex b) { found[i].push_back({a, b}); });
      cycles.lengths[i] = length(loops, metric);
    }
  });

  const Packing packing(found.size(), 1 << 12, team,
                        [&](std::size_t i) { return found[i].size(); });
  cycles.offsets.assign(found.size() + 1, 0);
  cycles.edges.resize(packing.total());
  packing.fill(team, [&](std::size_t i, std::size_t& at) {
    for (const auto [a, b] : std::exchange(found[i], {})) cycles.edges[at++] = {a, b};
    cycles.offsets[i + 1] = std::int64_t(at);
  });
  if (!metric.points.empty())
    cycles.shortest_edges = shortest_edges(
        stars, cycles.edges.size(), [&](std::size_t i) { return cycles.edges[i][0]; }, metric,
        team);
  return cycles;
}

}  // namespace morse_sandwich
