// This file shrinks membranes on a grid with "corners". There, any three voxels that touch one
// another are a triangle.
//
// Those triangles overlap, so a minimum cut can't choose among them. The cuts are therefore made in
// one triangulation, and the other triangles are then used to fit the result to its soap film.
#pragma once

#include "membranes/film.hpp"

namespace morse_sandwich {

/// The chain keeps its boundary, the rim, and stays in the room. An image has no volume.
void shrink_among_touching(Chain& chain, std::span<const Edge> rim,
                           std::span<const Vector> rim_shifts, const Lattice& lattice,
                           const Volume* volume, const Room& room, const Metric& metric,
                           Budget budget, Team& team);

}  // namespace morse_sandwich
