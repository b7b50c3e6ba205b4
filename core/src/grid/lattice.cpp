#include "grid/lattice.hpp"

#include <stdexcept>
#include <string>

namespace morse_sandwich {

Lattice::Lattice(const GridShape& shape, std::size_t values) {
  if (double(shape.size[0]) * double(shape.size[1]) * double(shape.size[2]) != double(values))
    throw std::invalid_argument("the grid needs one value per vertex");
  if (values > kMaxVertices)
    throw std::invalid_argument("the grid has " + std::to_string(values) +
                                " vertices and the limit is " + std::to_string(kMaxVertices) +
                                "; crop or resample it");
  for (std::size_t axis = 0, kept = 0; axis < 3 && values > 0; ++axis) {
    if (shape.size[axis] == 1) continue;
    if (shape.periodic[axis] && shape.size[axis] == 2)
      throw std::invalid_argument(
          "a periodic axis of 2 vertices is too short to triangulate; it needs at least 3");
    size[kept] = Vertex(shape.size[axis]);
    periodic[kept] = shape.periodic[axis];
    any_periodic |= shape.periodic[axis];
    dimension = int(++kept);
  }
  // On a line, all the connectivities are one.
  stencil = &Stencil::of(dimension, dimension < 2 ? Connectivity::simplices : shape.connectivity);
  for (unsigned k = 0; k < stencil->size(); ++k) {
    const auto& step = stencil->steps[k];
    offsets[k] = Vertex(step[0]) + size[0] * (Vertex(step[1]) + size[1] * Vertex(step[2]));
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (step[axis] < 0) downwards[axis] |= 1u << k;
      if (step[axis] > 0) upwards[axis] |= 1u << k;
    }
  }
}

Lattice Lattice::reversed() const {
  Connectivity other = stencil->connectivity;
  if (other != Connectivity::simplices)
    other = other == Connectivity::faces ? Connectivity::corners : Connectivity::faces;
  Lattice reversed = *this;
  reversed.stencil = &Stencil::of(dimension, other);  // It has the same directions.
  reversed.is_outside_lower = true;
  return reversed;
}

}  // namespace morse_sandwich
