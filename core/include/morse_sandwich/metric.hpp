// Edge lengths in world coordinates.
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

  Point position(Vertex v) const {
    if (!points.empty()) {
      const double* p = &points[std::size_t{3} * v];
      return {p[0], p[1], p[2]};
    }
    if (axes[0].empty()) return {};
    const auto nx = Vertex(axes[0].size()), ny = Vertex(axes[1].size());
    return {axes[0][v % nx], axes[1][v / nx % ny], axes[2][v / nx / ny]};
  }

  /// The length of the edge between two positions.
  double length(const Point& a, const Point& b) const {
    if (points.empty() && axes[0].empty()) return 1;
    Point step;
    for (std::size_t i = 0; i < 3; ++i) {
      step[i] = b[i] - a[i];
      if (period[i] > 0 && 2 * std::abs(step[i]) > period[i])
        step[i] -= std::copysign(period[i], step[i]);
    }
    double squared = 0;
    for (const Point& row : direction) {
      const double along = row[0] * step[0] + row[1] * step[1] + row[2] * step[2];
      squared += along * along;
    }
    return std::sqrt(squared);
  }

  double length(Vertex a, Vertex b) const { return length(position(a), position(b)); }
};

}  // namespace morse_sandwich
