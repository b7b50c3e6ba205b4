// A grid's gradient is stored as a bit mask for each vertex, which says which of its neighbours are
// lower.
#pragma once

#include "grid/lattice.hpp"

namespace morse_sandwich {

/// A mask has 16 bits for a triangulation and 32 for cubes.
template <class Mask>
struct LowerMasks {
  /// The vertex lies on a side of the box.
  static constexpr Mask kBorder = Mask{1} << (8 * sizeof(Mask) - 2);
  static constexpr Mask kLower = kBorder - 1;
  /// The whole mask of a removed vertex. In a triangulation's table, one lower bit makes it look
  /// regular, never critical.
  static constexpr Mask kRemoved = 2 * kBorder + (sizeof(Mask) == 2);

  /// Rewrites the masks of a stretch of vertices, while they are still in the cache.
  using Recode = std::function<void(Vertex first, std::span<Mask> masks)>;

  LowerMasks(const Lattice& lattice, const Field& field, Team& team, const Recode& recode = {});

  /// A neighbour that is removed counts as higher. So does the outside, unless the lattice says
  /// otherwise.
  Buffer<Mask> masks;
  std::size_t removed = 0, nans = 0;
  Vertex last = kNone;
};

}  // namespace morse_sandwich
