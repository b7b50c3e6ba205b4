// The simplices of a mesh in one form, and the ones round each vertex.
#pragma once

#include "mesh/lists_by_vertex.hpp"
#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

using CellId = std::uint32_t;

class CellTable {
 public:
  /// Distinct vertices, last in the filtration first, and then kNone. A removed vertex is dropped,
  /// which leaves the face without it. Cells may repeat, or be faces of one another.
  using Cell = std::array<Vertex, 4>;

  CellTable(std::span<const Simplices> blocks, const Field& field, Team& team);

  static Vertex lowest(const Cell& cell) {
    return cell[std::size_t(cell[1] != kNone) + (cell[2] != kNone) + (cell[3] != kNone)];
  }

  bool is_used(Vertex v) const { return !around(v).empty() || (at_bottom_[v] && ranks[v] > 0); }

  /// The cells in which `v` has a vertex below it: all that its lower star needs.
  std::span<const CellId> around(Vertex v) const { return around_[v]; }

  Buffer<Cell> cells;
  /// Each vertex's place in the filtration, from 1; 0 if it is removed.
  Buffer<std::uint32_t> ranks;
  int dimension = 0;
  std::size_t nans = 0;
  Vertex last = kNone;

 private:
  void rank_vertices(const Field& field, Team& team);
  void read_cells(std::span<const Simplices> blocks, const Field& field, Team& team);
  void index_cells(Team& team);

  /// Whether a vertex is the lowest of some cell, or was dropped from one.
  Buffer<std::uint8_t> at_bottom_;
  ListsByVertex around_;
};

}  // namespace morse_sandwich
