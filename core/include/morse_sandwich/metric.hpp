// A Metric gives the vertices' positions and the edges' lengths in world coordinates.
#pragma once

#include <array>
#include <cmath>
#include <span>

#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

/// Where the vertices are: at `points`, or else on the lattice of `axes`. With neither, every edge
/// has length 1. The arrays are borrowed.
struct Metric {
  using Point = std::array<double, 3>;

  /// x, y and z for each vertex.
  std::span<const double> points;
  /// The coordinates along x, y and z; x varies fastest with the vertex id.
  std::array<std::span<const double>, 3> axes;
  /// The length of one turn round each periodic axis; zero for the others.
  Point period{};
  /// The rows of the linear map from those coordinates to the world.
  std::array<Point, 3> direction{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  MORSE_SANDWICH_INLINE Point position(Vertex v) const {
    if (!points.empty()) {
      const double* p = &points[std::size_t{3} * v];
      return {p[0], p[1], p[2]};
    }
    if (axes[0].empty()) return {};
    const auto nx = Vertex(axes[0].size()), ny = Vertex(axes[1].size());
    return {axes[0][v % nx], axes[1][v / nx % ny], axes[2][v / nx / ny]};
  }

  bool has_positions() const { return !points.empty() || !axes[0].empty(); }

  /// Whether the vertices lie on a lattice whose axes are at right angles in the world.
  bool has_right_angles() const {
    const auto product = [&](std::size_t i, std::size_t j) {
      double sum = 0;
      for (const Point& row : direction) sum += row[i] * row[j];
      return sum;
    };
    const auto is_right = [&](std::size_t i, std::size_t j) {
      return product(i, j) * product(i, j) <= 1e-6 * product(i, i) * product(j, j);
    };
    return points.empty() && is_right(0, 1) && is_right(0, 2) && is_right(1, 2);
  }

  /// The world vector from one position to another, the short way round a periodic axis.
  MORSE_SANDWICH_INLINE Point step(const Point& a, const Point& b) const {
    Point along;
    for (std::size_t i = 0; i < 3; ++i) {
      along[i] = b[i] - a[i];
      if (period[i] > 0 && 2 * std::abs(along[i]) > period[i])
        along[i] -= std::copysign(period[i], along[i]);
    }
    const auto world = [&](const Point& row) {
      return row[0] * along[0] + row[1] * along[1] + row[2] * along[2];
    };
    return {world(direction[0]), world(direction[1]), world(direction[2])};
  }

  /// The length of the edge between two positions.
  MORSE_SANDWICH_INLINE double length(const Point& a, const Point& b) const {
    if (!has_positions()) return 1;
    const auto [x, y, z] = step(a, b);
    return std::sqrt(x * x + y * y + z * z);
  }

  double length(Vertex a, Vertex b) const { return length(position(a), position(b)); }
};

}  // namespace morse_sandwich
