// The cells round each vertex as a linked list, which takes one pass to make.
#pragma once

#include "mesh/rows.hpp"

namespace morse_sandwich {

class Chains {
 public:
  /// Four times a cell's number, plus the place of a vertex in it.
  using Corner = std::uint32_t;
  static constexpr std::size_t kMaxCells = kNone / 4;

  Chains(std::span<const Simplices> blocks, std::size_t vertices, Team& team);

  Corner first(Vertex v) const { return heads_[v]; }
  /// The next corner at the same vertex, or kNone.
  Corner next(Corner corner) const { return cells_[corner / 4].next[corner % 4]; }
  void prefetch(Corner corner) const {
    morse_sandwich::prefetch(&cells_[corner == kNone ? 0 : corner / 4]);
  }
  /// The cell's other vertices, with kNone for each that it lacks.
  std::array<Vertex, 3> others(Corner corner) const {
    const Corners& ids = cells_[corner / 4].ids;
    return {ids[(corner ^ 1) % 4], ids[(corner ^ 2) % 4], ids[(corner ^ 3) % 4]};
  }

  /// The vertices in the order in which the cells first name them. However they are numbered, those
  /// that come together then have their cells close together.
  Buffer<Vertex> vertices_in_use;
  int dimension = 0;

 private:
  struct Cell {
    Corners ids;
    std::array<Corner, 4> next;
  };

  Buffer<Cell> cells_;
  Buffer<Corner> heads_;
};

}  // namespace morse_sandwich
