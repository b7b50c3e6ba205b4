// This table has every lower star of a cubical grid, for either connectivity.
//
// A direction names a cell of the voxel's surface: a face, an edge or a corner. A set of neighbours
// covers the cells that they touch. With "corners", what the lower neighbours cover is where the
// voxel is attached, and has the shape of its lower link. With "faces", each direction stands for
// an edge, a square or a cube at the vertex, which is in the lower star unless a higher neighbour
// covers it. So the two are each other's complement, and in 3D both have 15,936 stars.
#pragma once

#include "grid/star_table.hpp"

namespace morse_sandwich {

class CubeTable : public StarTable {
 public:
  /// Built on first use.
  static const CubeTable& of(const Stencil& stencil);

  /// A function from a vertex's lower neighbours to its row, which is cheap to copy.
  auto row_finder() const {
    return [groups = groups_.data(), squeezed = squeezed_.data(), flip = flip_](Vertex,
                                                                                Directions lower) {
      const Directions covering = lower ^ flip;
      const Group group = groups[nearer(covering)];
      return std::uint32_t(group.first + squeezed[256u * group.free + corners(covering)]);
    };
  }

  /// By row: the cells that are not covered.
  std::vector<Directions> open{0};

 private:
  /// The stars that differ only in the corners that no face or edge covers.
  struct Group {
    std::uint16_t first;
    std::uint8_t free;
  };

  /// In 3D, each half of the directions has 9 faces and edges, and then 4 corners. In 2D, all the
  /// directions are among the first 9.
  static unsigned nearer(Directions set) { return (set & 0x1FF) | (set >> 4 & 0x3FE00); }
  static unsigned corners(Directions set) { return (set >> 9 & 0xF) | (set >> 18 & 0xF0); }

  explicit CubeTable(const Stencil& stencil);

  Directions flip_;
  std::vector<Group> groups_;
  /// By 256 a + b: the bits of b that are in a, moved together.
  std::vector<std::uint8_t> squeezed_;
};

}  // namespace morse_sandwich
