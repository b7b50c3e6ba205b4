// This function gives bounds on the bottleneck distance, which cost much less than the distance
// itself.
#pragma once

#include "morse_sandwich/distance.hpp"

namespace morse_sandwich {

struct Bounds {
  double low, high;
};

/// `high` is at most `ratio` times `low`, so a ratio of 1 gives the distance itself.
Bounds bottleneck_bounds(std::span<const Dot> a, std::span<const Dot> b, double ratio, Team& team);

}  // namespace morse_sandwich
