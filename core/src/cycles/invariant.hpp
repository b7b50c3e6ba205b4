// The code for cycles checks its invariants with this in every build, as it would loop for ever if
// one failed.
#pragma once

#include <stdexcept>
#include <string>

#include "pairing/critical_cells.hpp"

namespace morse_sandwich {

/// Either the host changed the values under a pairing that it kept, or there is a bug.
struct BrokenInvariant : std::logic_error {
  explicit BrokenInvariant(const char* what)
      : std::logic_error(std::string("this is a bug; please report it: expected that ") + what) {}
};

inline void require(bool holds, const char* what) {
  if (!holds) [[unlikely]]
    throw BrokenInvariant(what);
}

/// Whether the values still put every two vertices in the order that the pairing relied on.
template <Descending D>
bool order_is_unchanged(const D& domain, const CriticalCellsByDimension& critical) {
  const Field& field = domain.field();
  bool unchanged = true;
  for (Vertex v = 0; v < field.size && unchanged; ++v)
    domain.lower_neighbours(v, [&](Vertex u) { unchanged &= field.before(u, v); });
  const auto before = [&](Vertex a, Vertex b) { return field.before(a, b); };
  return unchanged && std::ranges::all_of(critical, [&](const CriticalCells& cells) {
           return std::ranges::is_sorted(cells.vertex, before);
         });
}

}  // namespace morse_sandwich
