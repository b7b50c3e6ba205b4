// This function smooths the steps out of lines, and keeps each point near its vertex.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// The arrays are borrowed.
struct Lines {
  /// Line i has the points from offsets[i] up to offsets[i + 1], and its last is next to its first.
  std::span<const std::int64_t> offsets;
  /// By line: how many times each point is drawn towards the middle of its two neighbours.
  std::span<const std::int64_t> rounds;
  /// By point: its x, y and z, and the share of the way to that middle that it goes in a round.
  std::span<const double> points, pull;
  /// By point: how far it may move along each axis, or else one number for any direction.
  std::span<const double> reach;
};

Buffer<std::array<double, 3>> smoothed(const Lines& lines, Team& team);

}  // namespace morse_sandwich
