#include "features/crossings.hpp"
#include "features/facets.hpp"
#include "features/tally.hpp"
#include "morse_sandwich/basins.hpp"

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
    for (std::size_t i = 0; i < 3; ++i) sums.position[i] += more.position[i];
  };
  return field.visit([&](auto* values) {
    const auto add_vertices = [&](BasinSums& sums, Vertex begin, Vertex end) {
      for (Vertex v = begin; v < end; ++v) {
        const double weight = weights.by_vertex[v];
        const auto [x, y, z] = metric.position(v);
        merge(sums, {1, as_number(values[v]), weight, {weight * x, weight * y, weight * z}});
      }
    };
    const auto add_rows = [&, nx = Vertex(metric.axes[0].size()),
                           ny = Vertex(metric.axes[1].size())](BasinSums& sums, Vertex v,
                                                               Vertex end) {
      while (v < end) {
        const Vertex row = v / nx, start = row * nx, stop = std::min(end, start + nx), j = row % ny,
                     k = row / ny;
        double count = stop - v, value = 0, length = 0, moment = 0;
        for (; v < stop; ++v) {
          const double width = weights.by_axis[0][v - start];
          value += as_number(values[v]), length += width,
              moment += width * metric.axes[0][v - start];
        }
        const double section = weights.by_axis[1][j] * weights.by_axis[2][k],
                     weight = length * section;
        merge(sums, {count,
                     value,
                     weight,
                     {moment * section, weight * metric.axes[1][j], weight * metric.axes[2][k]}});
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

}  // namespace morse_sandwich
