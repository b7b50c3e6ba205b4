// A CellTable stores some of a mesh's simplices in one form, and lists those round each vertex.
#pragma once

#include "morse_sandwich/sandwich.hpp"
#include "support/lists.hpp"

namespace morse_sandwich {

using CellId = std::uint32_t;

/// Each vertex's time: its place in the filtration, from 1; 0 if it is removed. If there are `ids`,
/// they break ties in place of the vertices' own numbers.
Buffer<std::uint32_t> entry_times(const Field& field, Team& team,
                                  std::span<const std::int64_t> ids = {});

/// The simplices that have a wanted vertex at `least` of their four corners, in their order.
Buffer<std::array<Vertex, 4>> rows_round(std::span<const Simplices> groups,
                                         std::span<const std::uint8_t> is_wanted, Team& team,
                                         unsigned least = 1);

class CellTable {
 public:
  /// Distinct vertices, last in the filtration first, and then kNone. A removed vertex is dropped,
  /// which leaves the face without it. Cells may repeat, or be faces of one another.
  using Cell = std::array<Vertex, 4>;

  CellTable() = default;
  /// Takes the cells that have a wanted vertex, so it can be asked about those vertices only.
  CellTable(std::span<const Simplices> groups, std::span<const std::uint8_t> is_wanted,
            std::span<const std::uint32_t> vertex_times, const Field& field, Team& team);

  static Vertex lowest(const Cell& cell) {
    return cell[std::size_t(cell[1] != kNone) + (cell[2] != kNone) + (cell[3] != kNone)];
  }

  bool is_used(Vertex v) const { return !around(v).empty() || (at_bottom_[v] && times[v] > 0); }

  /// The cells in which `v` has a vertex below it: all that its lower star needs.
  std::span<const CellId> around(Vertex v) const { return around_[v]; }

  Buffer<Cell> cells;
  std::span<const std::uint32_t> times;
  int dimension = 0;
  std::size_t nans = 0;

 private:
  void sort_corners(Team& team);
  void index_cells(Team& team);

  /// Whether a vertex is the lowest of some cell, or was dropped from one.
  Buffer<std::uint8_t> at_bottom_;
  ListsByVertex around_;
};

}  // namespace morse_sandwich
