// These functions measure labelled basins, and find the passes between them. A vertex with the
// label 0 is in no basin.
#pragma once

#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

using Labels = std::span<const std::int32_t>;

/// The length, area or volume that each vertex stands for: its entry in `by_vertex`, or else the
/// product of its entries along the metric's three axes.
struct Weights {
  std::span<const double> by_vertex;
  std::array<std::span<const double>, 3> by_axis;
};

/// Sums over a basin's vertices. The positions are weighted, and so are the values in `integral`.
struct BasinSums {
  double count = 0, value = 0, weight = 0;
  Metric::Point position{};
  double integral = 0;
};

/// Entry i is for label i + 1.
std::vector<BasinSums> sum_basins(Labels labels, std::size_t basins, const Field& field,
                                  const Weights& weights, const Metric& metric, Team& team);

/// Each simplex of the highest dimension that is in the domain is shared evenly among its corners.
Buffer<double> vertex_weights(std::span<const Simplices> mesh, Labels labels, const Metric& metric,
                              Team& team);

/// The simplices of the highest dimension, each once, with `corners` ascending ids to a row.
struct DistinctSimplices {
  std::size_t corners = 0;
  Buffer<Vertex> ids;
};
DistinctSimplices distinct_simplices(std::span<const Simplices> mesh, std::size_t vertices,
                                     Team& team);

/// For each vertex, whether it lies on the boundary. The simplices must be distinct, and of one
/// dimension. That holds for `wall_areas` too.
Buffer<std::uint8_t> boundary_vertices(std::span<const Simplices> mesh, std::size_t vertices,
                                       Team& team);

/// Two labels, the lower first, and the first vertex at which an edge joins them.
using Pass = std::array<std::int64_t, 3>;

/// For each two basins that touch, by their labels.
Buffer<Pass> lowest_passes(const GridShape& grid, const Field& field, Labels labels, Team& team);
Buffer<Pass> lowest_passes(std::span<const Simplices> mesh, const Field& field, Labels labels,
                           Team& team);

/// For each pass, the area of the whole wall between its two basins, or in 2D the length.
/// A lattice's voxels have the sides `widths`. Those of a curvilinear grid reach half-way to their
/// neighbours, and at the grid's ends are `end_share` of a step wide.
Buffer<double> wall_areas(const GridShape& grid, const Weights& widths, double end_share,
                          Labels labels, std::span<const Pass> passes, const Metric& metric,
                          Team& team);
Buffer<double> wall_areas(std::span<const Simplices> mesh, Labels labels,
                          std::span<const Pass> passes, const Metric& metric, Team& team);

}  // namespace morse_sandwich
