// These classes store the cells round each vertex as a linked list, which takes only one pass to
// build.
#pragma once

#include "mesh/rows.hpp"
#include "mesh/runs.hpp"

namespace morse_sandwich {

/// Where the chain of each vertex starts. A chain runs from the vertex's last cell to its first.
struct ChainHeads {
  /// A cell's number times the most vertices that a cell has, plus the place of a vertex in it.
  using Corner = std::uint32_t;

  /// By vertex.
  Buffer<Corner> heads;
  /// The vertices in the order in which the cells first name them. However they are numbered, those
  /// that come together then have their cells close together.
  Buffer<Vertex> vertices_in_use;
  int dimension = 0;
};

/// For a mesh whose simplices are all stored.
class SimplexChains : public ChainHeads {
 public:
  static constexpr std::size_t kWidth = 4, kMaxCells = kNone / kWidth;

  SimplexChains(std::span<const Simplices> groups, std::size_t vertices, Team& team);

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

 private:
  struct Cell {
    Corners ids;
    std::array<Corner, 4> next;
  };

  Buffer<Cell> cells_;
};

/// For a mesh with cut cells. It chains those cells whole, and does not copy their ids. A stored
/// simplex counts as a cell too. Only a vertex that starts a run gets a chain, or counts as in use.
class CellChains : public ChainHeads {
 public:
  static constexpr std::size_t kWidth = Cut::kMaxPlaces, kMaxCells = kNone / kWidth;

  static std::size_t count_cells(std::span<const Simplices> groups);

  CellChains(std::span<const Simplices> groups, std::size_t vertices, const Runs& runs, Team& team);

  Corner next(Corner corner) const { return next_[corner]; }

  /// Gives the cut of cell c, and copies its ids.
  MORSE_SANDWICH_INLINE const Cut& read(std::size_t c, Vertex* ids) const {
    const std::size_t b =
        c < firsts_[1] ? 0
                       : std::size_t(std::ranges::upper_bound(firsts_, c) - firsts_.begin()) - 1;
    if (!groups_[b].cells) return read_simplex(groups_[b], c - firsts_[b], ids);
    return read_cell(groups_[b], c - firsts_[b], vertices_, ids);
  }

  /// The same, but the ids may be out of range, and more may be copied than the cell has.
  MORSE_SANDWICH_INLINE const Cut& read_unchecked(std::size_t c, Vertex* ids) const {
    const Simplices& group = groups_[0];
    if (c >= firsts_[1] || !group.cells) return read(c, ids);
    const auto start = std::size_t(group.cells->offsets[c]), count = group.cells->id_count;
    if (start > count || count - start < kWidth) return read(c, ids);
    visit_ids(group.ids, group.type, [&](const auto* typed) {
      CellIds copy;
      for (std::size_t i = 0; i < kWidth; ++i) copy[i] = Vertex(typed[start + i]);
      std::ranges::copy(copy, ids);
    });
    return group.cells->cuts[group.cells->cut_of_cell[c]];
  }

 private:
  const Cut& read_simplex(const Simplices& group, std::size_t c, Vertex* ids) const;

  std::span<const Simplices> groups_;
  std::size_t vertices_;
  /// The number of each group's first cell, and last the number of all.
  std::vector<std::size_t> firsts_{0};
  /// The cuts of a vertex, an edge, a triangle and a tetrahedron.
  std::vector<Cut> simplex_cuts_;
  Buffer<Corner> next_;
};

}  // namespace morse_sandwich
