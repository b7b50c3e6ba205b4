#include "morse_sandwich/rips.hpp"

#include <stdexcept>

#include "rips/neighbour_graph.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

/// Finds the triangles round one point at a time.
class TriangleFinder {
 public:
  explicit TriangleFinder(const NeighbourGraph& graph)
      : graph_(graph), place_(graph.size(), kNone) {}

  /// Calls `f(a, b, ab)` for each edge between two neighbours of `v` with ids from `lowest` on.
  /// `a` and `b` are places in the list of `v`.
  template <class F>
  void round(Vertex v, Vertex lowest, F&& f) {
    const auto& around = graph_[v];
    for (std::uint32_t a = 0; a < around.size(); ++a) place_[around[a].vertex] = a;
    for (std::uint32_t a = 0; a < around.size(); ++a) {
      const Vertex u = around[a].vertex;
      if (u < lowest) continue;
      for (auto next = graph_[u].rbegin(); next != graph_[u].rend() && next->vertex > u; ++next)
        if (const std::uint32_t b = place_[next->vertex]; b != kNone) f(a, b, next->distance);
    }
    for (const Neighbour& neighbour : around) place_[neighbour.vertex] = kNone;
  }

 private:
  const NeighbourGraph& graph_;
  std::vector<std::uint32_t> place_;
};

/// What one point adds to the complex: the simplices in which it has the lowest id.
struct Share {
  std::size_t triangles = 0;
  std::vector<Vertex> lone_edges;
  double mean_diameter = 0;
};

Share count(Vertex v, const NeighbourGraph& graph, TriangleFinder& finder) {
  const auto& around = graph[v];
  Share share;
  std::vector<std::uint8_t> in_triangle(around.size(), 0);
  std::size_t terms = 0;
  double sum = 0;
  finder.round(v, 0, [&](std::uint32_t a, std::uint32_t b, double opposite) {
    sum += std::max({around[a].distance, around[b].distance, opposite});
    ++terms;
    share.triangles += around[a].vertex > v;
    in_triangle[a] = in_triangle[b] = 1;
  });
  for (std::size_t a = 0; a < around.size(); ++a)
    if (!in_triangle[a] && around[a].vertex > v) share.lone_edges.push_back(around[a].vertex);
  if (terms == 0)
    for (const Neighbour& neighbour : around) sum += neighbour.distance, ++terms;
  share.mean_diameter = terms ? sum / double(terms) : 0;
  return share;
}

}  // namespace

std::optional<RipsComplex> rips(const Cloud& cloud, double diameter, std::size_t limit,
                                Team& team) {
  const std::size_t n = cloud.size;
  const std::size_t width = n ? cloud.rows.size() / n : 0;
  if (n > kNone / 2 || n * width != cloud.rows.size() || (n > 0 && width == 0) ||
      (cloud.is_distance_matrix && width != n))
    throw std::invalid_argument("a cloud needs fewer than 2^31 points, and a full row for each");
  team.begin("neighbours");
  const auto graph = neighbour_graph(cloud, diameter, limit, team);
  if (!graph) return {};

  team.begin("triangles");
  PerWorker<TriangleFinder> finders(team);
  std::vector<Share> shares(n);
  std::atomic<std::size_t> triangles = 0;
  team.run(n, [&](std::size_t v, unsigned worker) {
    if (triangles > limit) return;
    shares[v] = count(Vertex(v), *graph, finders.get(worker, *graph));
    triangles += shares[v].triangles;
  });
  if (triangles > limit) return {};

  RipsComplex complex;
  std::vector<std::size_t> starts(n + 1, 0);
  for (Vertex v = 0; v < n; ++v) {
    starts[v + 1] = starts[v] + shares[v].triangles;
    complex.field.push_back(shares[v].mean_diameter);
    for (const Vertex u : shares[v].lone_edges) complex.edges.push_back({v, u});
    for (const Neighbour& neighbour : (*graph)[v])
      if (neighbour.vertex > v) complex.graph.push_back({v, neighbour.vertex});
    if ((*graph)[v].empty()) complex.vertices.push_back(v);
  }
  complex.triangles.resize(triangles);
  team.run(n, [&](std::size_t i, unsigned worker) {
    const auto v = Vertex(i);
    const auto& around = (*graph)[v];
    std::size_t at = starts[v];
    finders.get(worker, *graph).round(v, v, [&](std::uint32_t a, std::uint32_t b, double) {
      complex.triangles[at++] = {v, around[a].vertex, around[b].vertex};
    });
  });
  return complex;
}

}  // namespace morse_sandwich
