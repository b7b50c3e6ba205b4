// This function folds a first membrane on a grid into a box round its cycle.
//
// Propagation drags the membrane far down the gradient and back, and across whole plateaus. Minimum
// cuts would remove those excursions too, but at a far higher cost for each face.
#pragma once

#include "membranes/volume.hpp"

namespace morse_sandwich {

/// The chain keeps its boundary, the rim, and stays in the room.
void confine(Chain& chain, std::span<const Edge> rim, Vertex death, const Lattice& lattice,
             const Room& room, Team& team);

}  // namespace morse_sandwich
