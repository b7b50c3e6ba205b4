// This function pairs the critical pixels of an image, and gives the rows of its diagram.
#pragma once

#include "plane/pixels.hpp"

namespace morse_sandwich {

/// Each critical edge of an image kills either a component or, in the dual graph, a maximum. So the
/// dual graph needs only the edges that the components leave.
Pairs pair_pixels(Pixels pixels, const Field& field, Connectivity connectivity, Dimensions wanted,
                  Team& team);

}  // namespace morse_sandwich
