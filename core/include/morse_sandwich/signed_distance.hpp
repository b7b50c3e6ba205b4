// This function computes the exact signed Euclidean distance transform of a binary grid.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// One of three orthogonal axes. The array is borrowed.
struct RuledAxis {
  /// The voxels' positions, in rising order, in units of `unit`. Whole numbers keep equal distances
  /// exactly equal.
  std::span<const double> ticks;
  double unit = 1;
  /// The length of one turn in the same units, or 0 if the axis is not periodic.
  double period = 0;
};

/// Each voxel's distance to the nearest voxel of the other kind, negative where `solid` is not 0.
/// It is infinite if there is none. x comes first, and varies fastest.
Buffer<double> signed_distance(std::span<const std::uint8_t> solid, std::array<RuledAxis, 3> axes,
                               Team& team);

}  // namespace morse_sandwich
