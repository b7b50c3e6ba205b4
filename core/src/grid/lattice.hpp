// A Lattice knows the shape of a grid, and finds the neighbours of a vertex in it.
#pragma once

#include "grid/stencil.hpp"

namespace morse_sandwich {

struct Lattice {
  using Index = std::array<Vertex, 3>;

  /// Drops the axes of length 1, and checks the shape against the number of values.
  Lattice(const GridShape& shape, std::size_t values);

  /// For the reversed order, with all that is outside the box before the first vertex. Its
  /// sublevel sets are the complements of ours, so cubes have the other connectivity.
  Lattice reversed() const;

  Index index(Vertex v) const {
    return {v % size[0], v / size[0] % size[1], v / size[0] / size[1]};
  }

  /// The directions that leave the box along `axis`, from position `i` on it.
  Directions leaving(std::size_t axis, Vertex i) const {
    return (i == 0 ? downwards[axis] : 0) | (i == size[axis] - 1 ? upwards[axis] : 0);
  }

  Vertex vertex(const Index& at) const { return (at[2] * size[1] + at[1]) * size[0] + at[0]; }

  /// One step in direction `k`, across a periodic seam if need be. Outside the box, some index is
  /// not below its size.
  Index moved(Index at, unsigned k) const {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      Vertex& i = at[axis] += Vertex(stencil->steps[k][axis]);
      if (i >= size[axis] && periodic[axis]) i = i == size[axis] ? 0 : size[axis] - 1;
    }
    return at;
  }

  /// The vertex there; kNone outside the box.
  Vertex neighbour(const Index& at, unsigned k) const {
    const Index to = moved(at, k);
    return to[0] < size[0] && to[1] < size[1] && to[2] < size[2] ? vertex(to) : kNone;
  }

  int dimension = 0;
  Index size{1, 1, 1};
  std::array<bool, 3> periodic{};
  bool any_periodic = false, is_outside_lower = false;
  const Stencil* stencil;
  /// What each direction adds to a vertex id, modulo 2^32. kNowhere adds nothing.
  std::array<Vertex, 32> offsets{};
  std::array<Directions, 3> downwards{}, upwards{};
};

}  // namespace morse_sandwich
