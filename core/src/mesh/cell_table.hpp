// The simplices of a mesh in one form, and the ones round each vertex.
#pragma once

#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

using CellId = std::uint32_t;

class CellTable {
 public:
  /// Distinct vertices, last in the filtration first, and then kNone. A removed vertex is dropped,
  /// which leaves the face without it. Cells may repeat, or be faces of one another.
  using Cell = std::array<Vertex, 4>;

  CellTable(std::span<const Simplices> blocks, const Field& field, Team& team);

  std::span<const CellId> around(Vertex v) const {
    return {incident_.data() + starts_[v], incident_.data() + starts_[v + 1]};
  }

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

  Buffer<std::size_t> starts_;
  Buffer<CellId> incident_;
};

}  // namespace morse_sandwich
