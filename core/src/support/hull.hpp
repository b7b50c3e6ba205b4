// A Hull is a convex polytope round some points. Testing whether it contains a point is cheap.
#pragma once

#include <algorithm>
#include <span>

#include "support/vectors.hpp"

namespace morse_sandwich {

class Hull {
 public:
  /// A box has sides across the three axes, and a tight hull across their ten diagonals too.
  enum Shape : std::size_t { kBox = 3, kTight = 13 };

  Hull() = default;

  Hull(std::span<const Vector> points, double margin, Shape shape) : directions_(shape) {
    low_.fill(INFINITY), high_.fill(-INFINITY);
    for (const Vector& point : points) {
      const Heights heights = heights_of(point);
      for (std::size_t i = 0; i < directions_; ++i) {
        low_[i] = std::min(low_[i], heights[i] - margin);
        high_[i] = std::max(high_[i], heights[i] + margin);
      }
    }
  }

  bool holds(const Vector& point) const {
    const Heights heights = heights_of(point);
    bool is_inside = true;
    for (std::size_t i = 0; i < directions_; ++i)
      is_inside &= (low_[i] <= heights[i]) & (heights[i] <= high_[i]);
    return is_inside;
  }

 private:
  using Heights = std::array<double, kTight>;

  static Heights heights_of(const Vector& point) {
    const auto [x, y, z] = point;
    return {x,     y,     z,         x + y,     x - y,     x + z,    x - z,
            y + z, y - z, x + y + z, x + y - z, x - y + z, x - y - z};
  }

  std::size_t directions_ = 0;
  Heights low_{}, high_{};
};

}  // namespace morse_sandwich
