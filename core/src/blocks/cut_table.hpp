// This table gives the gradient in a block. Neighbouring blocks get the same gradient on the layers
// that they share.
//
// A cell belongs to a stratum: the block's inside, or one of its faces, edges or corners. Cells are
// matched only within their stratum, the lowest first. So no path of the gradient leaves a face,
// and the gradient on a face depends on nothing but the values there (Gyulassy et al., 2008).
#pragma once

#include "grid/star_table.hpp"

namespace morse_sandwich {

class CutTable : public StarTable {
 public:
  /// A digit in base 3 for each axis: 0 inside the block, 1 on its first layer and 2 on its last.
  using Position = unsigned;

  /// For a triangulation or "faces". Built on first use.
  static const CutTable& of(const Stencil& stencil);

  /// `link` is the mask of lower neighbours in a triangulation, and else the row in a CubeTable.
  std::uint32_t row(Position position, std::uint32_t link) const {
    return rows_[position * links_ + link];
  }

  /// Whether the cell of that name lies in the layer that its vertex has along `axis`.
  static bool is_flat(std::uint16_t name, std::size_t axis) {
    return (name >> 4 >> 2 * axis & 3) == 0;
  }

  /// By row and dimension, the names of the critical cells, in ascending order. A name tells the
  /// stratum, as seen from the vertex, and the cell's number within it.
  std::vector<std::array<std::vector<std::uint16_t>, 4>> names{1};

 private:
  explicit CutTable(const Stencil& stencil);

  std::size_t links_;
  std::vector<std::uint16_t> rows_;
};

}  // namespace morse_sandwich
