#include "features/crossings.hpp"
#include "features/facets.hpp"
#include "features/tally.hpp"
#include "morse_sandwich/basins.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

/// With no points, every edge has length 1.
double measure_of(const Simplex& simplex, std::size_t size, const Metric& metric) {
  if (size == 1) return 1;
  if (metric.points.empty())
    return std::array{1.0, std::sqrt(3.0) / 4, std::sqrt(2.0) / 12}[size - 2];
  const auto side = [&](std::size_t i) {
    return metric.position(simplex[i]) - metric.position(simplex[0]);
  };
  const Metric::Point span = size == 2 ? side(1) : cross(side(1), side(2));
  return size == 4 ? std::abs(dot(span, side(3))) / 6
                   : std::sqrt(dot(span, span)) / double(size - 1);
}

}  // namespace

std::vector<BasinSums> sum_basins(Labels labels, std::size_t basins, const Field& field,
                                  const Weights& weights, const Metric& metric, Team& team) {
  team.begin("measures");
  const auto merge = [](BasinSums& sums, const BasinSums& more) {
    sums.count += more.count, sums.value += more.value, sums.weight += more.weight;
    sums.integral += more.integral;
    for (std::size_t i = 0; i < 3; ++i) sums.position[i] += more.position[i];
  };
  return field.visit([&](auto* values) {
    const auto add_vertices = [&](BasinSums& sums, Vertex begin, Vertex end) {
      for (Vertex v = begin; v < end; ++v) {
        const double weight = weights.by_vertex[v];
        const auto [x, y, z] = metric.position(v);
        const double value = as_number(values[v]);
        merge(sums, {1,
                     value,
                     weight,
                     {weight * x, weight * y, weight * z},
                     weight == 0 ? 0 : weight * value});
      }
    };
    const auto add_rows = [&, nx = Vertex(metric.axes[0].size()),
                           ny = Vertex(metric.axes[1].size())](BasinSums& sums, Vertex v,
                                                               Vertex end) {
      while (v < end) {
        const Vertex row = v / nx, start = row * nx, stop = std::min(end, start + nx), j = row % ny,
                     k = row / ny;
        double count = stop - v, value = 0, length = 0, moment = 0, integral = 0;
        for (; v < stop; ++v) {
          const double width = weights.by_axis[0][v - start];
          value += as_number(values[v]), integral += width * as_number(values[v]);
          length += width, moment += width * metric.axes[0][v - start];
        }
        const double section = weights.by_axis[1][j] * weights.by_axis[2][k],
                     weight = length * section;
        merge(sums, {count,
                     value,
                     weight,
                     {moment * section, weight * metric.axes[1][j], weight * metric.axes[2][k]},
                     integral * section});
      }
    };
    if (weights.by_vertex.empty()) return tally<BasinSums>(labels, basins, team, add_rows, merge);
    return tally<BasinSums>(labels, basins, team, add_vertices, merge);
  });
}

Buffer<double> vertex_weights(std::span<const Simplices> mesh, Labels labels, const Metric& metric,
                              Team& team) {
  Buffer<double> weights(labels.size(), 0);
  std::size_t largest = 0;
  for_each_simplex(mesh, labels.size(), team, [&](const Simplex& simplex, std::size_t size) {
    if (size > largest) largest = size, std::ranges::fill(weights, 0);
    const auto corners = std::span(simplex).first(size);
    if (size < largest || std::ranges::any_of(corners, [&](Vertex v) { return labels[v] == 0; }))
      return;
    const double share = measure_of(simplex, size, metric) / double(size);
    for (const Vertex v : corners) weights[v] += share;
  });
  return weights;
}

DistinctSimplices distinct_simplices(std::span<const Simplices> mesh, std::size_t vertices,
                                     Team& team) {
  const TopSimplices top(mesh, vertices, nullptr, team);
  const ListsByVertex by_first(vertices, [&](auto&& add) {
    for (std::uint32_t c = 0; c < top.cells.size(); ++c) add(top.cells[c][0], c);
  });
  DistinctSimplices found{top.corners, {}};
  found.ids.reserve(top.corners * top.cells.size());
  std::vector<Simplex> some;
  Pulse pulse(team);
  for (Vertex v = 0; v < vertices; ++v, pulse(), some.clear()) {
    for (const std::uint32_t c : by_first[v]) some.push_back(top.cells[c]);
    std::ranges::sort(some);
    for (const Simplex& simplex : std::span(some.begin(), std::ranges::unique(some).begin()))
      for (const Vertex corner : std::span(simplex).first(top.corners)) found.ids.push_back(corner);
  }
  return found;
}

// Round an inner vertex every facet comes twice, so their hashes cancel.
Buffer<std::uint8_t> boundary_vertices(std::span<const Simplices> mesh, std::size_t vertices,
                                       Team& team) {
  Buffer<std::uint64_t> sums(vertices, 0);
  bool is_graph = false;
  for_each_simplex(mesh, vertices, team, [&](const Simplex& simplex, std::size_t size) {
    const auto corners = std::span(simplex).first(size);
    is_graph = size < 3;
    std::array<std::uint64_t, 4> facets{};
    for (std::size_t i = 0; i < size; ++i)
      for (std::size_t j = 0; j < size; ++j)
        if (j != i) facets[i] = mixed(facets[i] + corners[j] + 1);
    const std::uint64_t all = facets[0] ^ facets[1] ^ facets[2] ^ facets[3];
    for (std::size_t i = 0; i < size; ++i)
      sums[corners[i]] = is_graph ? sums[corners[i]] + 1 : sums[corners[i]] ^ all ^ facets[i];
  });
  Buffer<std::uint8_t> found(vertices);
  for (std::size_t v = 0; v < vertices; ++v) found[v] = is_graph ? sums[v] == 1 : sums[v] != 0;
  return found;
}

}  // namespace morse_sandwich
