// This function smooths a membrane's staircase into a surface like a soap film.
#pragma once

#include "membranes/volume.hpp"

namespace morse_sandwich {

/// A membrane, and how far each of its vertices is moved.
struct Film {
  /// The vertices of the rim are moved by `rim_shifts`, one for the start of each edge.
  Film(const Chain& chain, std::span<const Edge> rim, std::span<const Vector> rim_shifts);

  /// Moves the other vertices towards the least area. None of them leaves the room.
  void relax(const Volume& volume, const Room& room, const Metric& metric, Team& team);

  double area(const Metric& metric) const;

  NumberedChain mesh;
  std::vector<Vector> shifts;
  std::vector<bool> is_on_rim;
};

}  // namespace morse_sandwich
