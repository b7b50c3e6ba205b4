// A Level stands for a sublevel set, as a position in the order of the vertices.
#pragma once

#include <compare>

#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

/// The set holds the vertices whose key and tie come before these. The default holds none.
struct Level {
  std::uint64_t key = 0, tie = 0;

  static Level before(const Field& field, Vertex v) { return {field.key(v), field.tie(v)}; }
  static Level through(const Field& field, Vertex v) {
    return {field.key(v), std::uint64_t{field.tie(v)} + 1};
  }
  /// The set holds every vertex that has this key, and those before them.
  static Level through_key(std::uint64_t key) { return {key, std::uint64_t{kNone} + 1}; }

  /// It does not ask whether the vertex is masked or NaN.
  MORSE_SANDWICH_INLINE bool holds(const Field& field, Vertex v) const {
    const std::uint64_t own = field.key(v);
    return (own < key) | ((own == key) & (field.tie(v) < tie));
  }

  auto operator<=>(const Level&) const = default;
};

}  // namespace morse_sandwich
