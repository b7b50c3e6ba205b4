// Membranes on a grid with "corners", whose 2-cells are all the triangles of voxels that touch.
//
// Those overlap, so no minimum cut chooses among them. The cuts are made in one triangulation, and
// the result is then fitted to its soap film with the other triangles.
#pragma once

#include "membranes/film.hpp"

namespace morse_sandwich {

/// The chain keeps its boundary, the rim, and stays in the room. An image has no volume.
void shrink_among_touching(Chain& chain, std::span<const Edge> rim,
                           std::span<const Vector> rim_shifts, const Lattice& lattice,
                           const Volume* volume, const Room& room, const Metric& metric,
                           Budget budget, Team& team);

}  // namespace morse_sandwich
