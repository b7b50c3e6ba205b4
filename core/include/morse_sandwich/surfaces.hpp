// These functions make the closed surfaces round nested regions. In 2D, those are outlines.
#pragma once

#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

struct Regions {
  /// As in a Nest. The labels are u8 or u32.
  Field labels;
  std::span<const std::int64_t> stops;
  /// The distinct regions that are wanted, and for each the value at which its surface lies.
  std::span<const std::int64_t> wanted;
  std::span<const double> levels;
};

/// Surface i is the cells from offsets[i] up to offsets[i + 1]. Every side of a cell is shared by
/// an even number of them. No two surfaces share a point.
struct Surfaces {
  Buffer<Metric::Point> points;
  /// Points to a cell: 3 in a volume, and 2 in 2D.
  std::size_t width = 0;
  Buffer<std::uint32_t> corners;
  Buffer<std::int64_t> offsets;
  /// The area or the length of each.
  Buffer<double> measures;
};

/// `origin` is added to the metric's positions. A periodic seam closes a surface as a wall does.
Surfaces surfaces(const GridShape& grid, const Field& field, const Regions& regions,
                  const Metric& metric, Metric::Point origin, Team& team);
Surfaces surfaces(std::span<const Simplices> mesh, const Field& field, const Regions& regions,
                  const Metric& metric, Team& team);

/// Flags the vertices at which a mesh is not a manifold, with or without boundary.
Buffer<std::uint8_t> singular_vertices(std::span<const Simplices> mesh, std::size_t vertices,
                                       Team& team);

}  // namespace morse_sandwich
