// The cycles of chosen classes, in parallel.
#pragma once

#include "cycles/handle.hpp"
#include "cycles/strays.hpp"
#include "cycles/tighten.hpp"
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

/// `births` are the critical edges that create the classes.
template <Walkable D>
Cycles extract_cycles(const D& domain, const CriticalCellsByDimension& critical,
                      std::span<const Ordinal> births, const Metric& metric, bool tightened,
                      Team& team) {
  team.begin("cycles");
  const CriticalCells& edges = critical[1];
  const auto& stars = domain.stars(team);
  auto cache = filled<const std::uint32_t*>(edges.size(), nullptr, team);
  PerWorker<Generators<D>> generators(team);
  PerWorker<Sleeve<std::remove_cvref_t<decltype(stars)>>> sleeves(team);

  // Neighbours in space need the same boundaries and the same cache lines.
  std::vector<std::pair<Vertex, std::size_t>> schedule(births.size());
  for (std::size_t i = 0; i < births.size(); ++i) schedule[i] = {edges.vertex[births[i]], i};
  std::ranges::sort(schedule);

  std::vector<std::vector<Edge>> found(births.size());
  Cycles cycles;
  cycles.lengths.assign(births.size(), 0);
  team.slices(births.size(), births.size() / 1024 + 1, [&](auto begin, auto end, unsigned worker) {
    auto& generator = generators.get(worker, domain, critical, cache, team);
    for (const auto& job : std::span(schedule).subspan(begin, end - begin)) {
      const std::size_t i = job.second;
      const Vertex birth = job.first;
      std::vector<Loop> loops;
      if (const Ordinal killer = edges.killer[births[i]]; killer >= critical[2].size()) {
        loops = {shortest_handle(domain, stars, edges.cell(births[i]), metric, team)};
      } else {
        loops = generator.loops(births[i], team);
        drop_strays(loops, birth, killer, domain, edges, metric, generator);
      }
      for (bool again = tightened; again;) {
        auto& sleeve = sleeves.get(worker, stars, metric, team);
        const double worthwhile = tighten(loops, birth, domain, sleeve, metric, team);
        const auto& deaths = critical[2].vertex;
        const auto later = std::ranges::partition_point(
            deaths, [&](Vertex v) { return !domain.field().before(birth, v); });
        drop_strays(loops, birth, Ordinal(later - deaths.begin()), domain, edges, metric,
                    generator);
        again = length(loops, metric) < worthwhile;
      }
      for (const Loop& loop : loops)
        for_each_edge(loop, [&](Vertex a, Vertex b) { found[i].push_back({a, b}); });
      require(std::ranges::count(found[i], birth, [](Edge edge) { return edge[0]; }) > 0,
              "a cycle passes its birth vertex");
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
