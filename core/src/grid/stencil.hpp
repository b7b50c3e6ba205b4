// A Stencil lists the directions from a grid vertex to the vertices that share a cell with it.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

/// Bit k stands for the neighbour in direction k.
using Directions = unsigned;

struct Stencil {
  using Step = std::array<int, 3>;
  static constexpr unsigned kMaxDirections = 26, kNowhere = 31;

  /// For grids of dimension 0 to 3.
  static const Stencil& of(int dimension, Connectivity connectivity);

  unsigned size() const { return 2 * half; }
  unsigned opposite(unsigned k) const { return k < half ? k + half : k - half; }
  /// kNowhere if it is not one of the steps.
  unsigned find(Step step) const;

  int dimension = 0;
  Connectivity connectivity = Connectivity::simplices;
  /// Direction k < half leads to a larger vertex id, and k + half is its opposite.
  unsigned half = 0;
  std::vector<Step> steps;
  /// `edges` join the vertices of a component, and `voids` those of what is outside it.
  Directions all = 0, edges = 0, voids = 0;
  /// The direction from one neighbour to another, or kNowhere.
  std::array<std::array<std::uint8_t, 32>, 32> between{};
};

/// The number of axes along which it moves.
inline int moves_of(Stencil::Step step) { return (step[0] != 0) + (step[1] != 0) + (step[2] != 0); }

}  // namespace morse_sandwich
