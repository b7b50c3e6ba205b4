// The gradient of a grid: for each vertex, which neighbours are lower.
#pragma once

#include "grid/lattice.hpp"

namespace morse_sandwich {

struct LowerMasks {
  static constexpr std::uint16_t kLower = 0x3FFF;
  /// The vertex lies on a side of the box.
  static constexpr std::uint16_t kBorder = 0x4000;
  /// The whole mask of a removed vertex. Its one lower bit makes it look regular, never critical.
  static constexpr std::uint16_t kRemoved = 0x8001;

  LowerMasks(const Lattice& lattice, const Field& field, Team& team);

  /// A neighbour that is removed or outside the box counts as higher.
  Buffer<std::uint16_t> masks;
  std::size_t removed = 0, nans = 0;
  Vertex last = kNone;
};

}  // namespace morse_sandwich
