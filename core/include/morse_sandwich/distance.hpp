// These functions give the Wasserstein and the bottleneck distance between two persistence
// diagrams.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// A pair as a point above the diagonal. No difference of two coordinates may overflow.
struct Dot {
  double birth, death;

  double to(Dot other) const {
    return std::max(std::abs(birth - other.birth), std::abs(death - other.death));
  }
  double to_diagonal() const { return (death - birth) / 2; }
  auto operator<=>(const Dot&) const = default;
};

/// The longest move in the matching that makes it shortest. It is exact.
double bottleneck_distance(std::span<const Dot> a, std::span<const Dot> b, Team& team);

/// For a finite p of 1 or more. It is within one part in a million, and throws
/// std::invalid_argument for diagrams so large that it can't be sure of that.
double wasserstein_distance(std::span<const Dot> a, std::span<const Dot> b, double p, Team& team);

/// For each dot of `a`, the place of its partner in `b`, or -1 for the diagonal.
using Partners = std::vector<std::int64_t>;

/// Matchings that cost those distances.
Partners bottleneck_matching(std::span<const Dot> a, std::span<const Dot> b, Team& team);
Partners wasserstein_matching(std::span<const Dot> a, std::span<const Dot> b, double p, Team& team);

}  // namespace morse_sandwich
