// A Descent stores a step down from every vertex. Basins and lines use it, as they must follow the
// field's slope and not the discrete gradient.
#pragma once

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

/// A vertex is on a slope if a neighbour has a lower value, and so is one outside the domain. Any
/// other is on a plateau, where only those on the rim may be next to a slope. The last two are the
/// stages of sharing a plateau.
enum class Ground : std::uint8_t { slope, plateau, rim, settling, shared };

struct Descent {
  /// By vertex, a neighbour that comes before it. Where there is none, it stays put.
  Buffer<Vertex> next;
  /// It may be empty if no two neighbours have the same value.
  Buffer<Ground> ground;
};

}  // namespace morse_sandwich
