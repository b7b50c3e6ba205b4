// These functions build the 2-dimensional Rips complex of a point cloud, and the paper's diameter
// field on it.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// A row of finite coordinates for each point, or else a row of distances to all the points.
struct Cloud {
  std::span<const double> rows;
  std::size_t size = 0;
  bool is_distance_matrix = false;
};

/// The maximal simplices.
struct RipsComplex {
  Buffer<std::array<Vertex, 3>> triangles;
  Buffer<std::array<Vertex, 2>> edges;
  Buffer<Vertex> vertices;
  /// For each point, the mean diameter of its triangles; with none, that of its edges, or else 0.
  Buffer<double> field;
  /// Every edge, maximal or not.
  Buffer<std::array<Vertex, 2>> graph;
};

/// Joins the points that are at most `diameter` apart. It counts before it builds, and gives up as
/// soon as the edges or the triangles number more than `limit`.
std::optional<RipsComplex> rips(const Cloud& cloud, double diameter, std::size_t limit, Team& team);

/// Of the triangles that three of these edges make, those that dimensions 0 and 1 depend on. Any
/// other is the last face of a tetrahedron, so its boundary is a sum of earlier ones.
Buffer<std::array<Vertex, 3>> needed_triangles(std::span<const std::array<Vertex, 2>> edges,
                                               const Field& field, Team& team);

}  // namespace morse_sandwich
