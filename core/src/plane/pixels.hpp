// Pixels holds the gradient of an image as one byte for each pixel, and lists the critical pixels.
#pragma once

#include <optional>

#include "plane/neighbour_table.hpp"
#include "support/indexed_set.hpp"
#include "support/values_changed.hpp"

namespace morse_sandwich {

struct Pixels {
  /// It gives nothing if a pixel is NaN or masked.
  static std::optional<Pixels> of(const Lattice& lattice, const Field& field, Team& team);

  /// Calls `f(pixel)` once for each pixel on the border.
  template <class F>
  void for_each_on_border(F&& f) const {
    const auto size = Vertex(masks.size());
    for (Vertex x = 0; x < width; ++x) f(x), f(size - 1 - x);
    for (Vertex row = width; row < size - width; row += width) f(row), f(row + width - 1);
  }

  Vertex width;
  /// What each direction adds to a pixel's id, modulo 2^32. NeighbourTable::kStay adds nothing.
  std::array<Vertex, 9> offsets{};
  /// As for NeighbourTable. What is outside the image counts as higher.
  Buffer<std::uint8_t> masks;
  /// No maximum lies on the border.
  IndexedSet minima, maxima;
  /// In ascending order, each saddle once for each of its critical edges.
  Buffer<Vertex> saddles;
};

}  // namespace morse_sandwich
