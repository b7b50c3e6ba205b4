// Which pairs of some blocks are pairs of the whole grid.
//
// The cells of a dimension are taken in order, and each boundary is reduced by the retired ones. If
// the cell and its pivot are both inside, and no kept cell has that pivot in its boundary, nothing
// from another block can reach it: the pair retires. Otherwise the cell is kept, with its boundary
// cleared of the retired pivots.
#pragma once

#include "morse_sandwich/blocks.hpp"
#include "pairing/propagation.hpp"

namespace morse_sandwich {

class Retirement {
 public:
  using Ends = BlockSummary::Ends;

  /// Pairs the extrema. `shared` has a flag for each cell; the rest is as in a BlockSummary.
  Retirement(std::array<Buffer<std::uint8_t>, 4> shared, Buffer<Ends> ends, Buffer<Ends> sides,
             const Rules& rules, Team& team);

  /// In 3D: whether a 2-cell may yet kill a class, so that its boundary is needed.
  bool is_needed(Rank triangle) const { return rules_.saddles && !positive_[triangle]; }
  /// As in CriticalCells.
  const Buffer<Rank>& killers(std::size_t p) const { return killers_[p]; }

  /// In 3D. The boundaries have no front, and no edge that is paired with a minimum.
  void pair_saddles(const Buffer<Boundary>& boundaries);

  Reduced finish(const std::function<Cell(std::size_t p, Rank rank)>& cell_of);

 private:
  /// The arcs are the cells of one dimension, and their ends those of the next or the one before.
  void pair_on_graph(std::size_t arc_dimension, std::size_t node_dimension, Buffer<Ends>& arcs);
  void find_positive();
  bool is_kept(std::size_t p, Rank rank) const;

  const Rules& rules_;
  Team& team_;
  std::size_t d_;
  std::array<Buffer<std::uint8_t>, 4> shared_;
  std::array<Buffer<Rank>, 4> killers_;
  Buffer<Ends> ends_, sides_;
  Buffer<std::uint8_t> positive_;
  /// The kept 2-cells that have a boundary, in order.
  std::vector<Boundary> kept_;
  Arena arena_;
};

}  // namespace morse_sandwich
