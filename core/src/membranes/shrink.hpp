// This function shrinks a membrane in a volume towards the least area.
#pragma once

#include "membranes/volume.hpp"

namespace morse_sandwich {

/// The chain keeps its boundary, and stays in the room.
void shrink(Chain& chain, const Volume& volume, const Room& room, const Metric& metric,
            Budget budget, Team& team);

}  // namespace morse_sandwich
