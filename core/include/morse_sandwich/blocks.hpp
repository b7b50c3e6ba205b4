// A grid in blocks: two pure steps, which any scheduler can run in any order.
//
// Neighbouring blocks share a layer of vertices. A step retires the pairs that no other block can
// change, and sums up the rest. Once all the blocks are merged, the cells that are left are the
// infinite classes. A removed vertex is not left out here, but comes before or after all others.
#pragma once

#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

/// What all the steps of one computation must agree on.
struct Rules {
  /// 2 or 3.
  int dimension = 3;
  ValueType type = ValueType::f64;
  bool superlevel = false;
  bool removed_first = false;
  /// False leaves out the cells that only the saddle-saddle pairs need.
  bool saddles = true;
};

/// A critical cell, under a name that all the blocks that hold it agree on.
struct Cell {
  /// The bytes of its vertex's value.
  std::uint64_t value;
  std::int64_t vertex;
  /// Its place among the cells of that vertex.
  std::uint16_t name;
  std::uint8_t removed;
  /// How many blocks hold it, and how many of those have been merged.
  std::uint8_t holders, merged;
  std::array<std::uint8_t, 3> unused;

  bool is_shared() const { return merged < holders; }
};

/// The cells that some blocks could not pair by themselves, and how they are attached. A cell is
/// named by its place in `cells`, and kNone is no cell.
struct BlockSummary {
  using Ends = std::array<std::uint32_t, 2>;

  /// By dimension, in the order of the filtration.
  std::array<Buffer<Cell>, 4> cells;
  /// For each edge, its two minima; for each (d-1)-cell, the maximum on either side.
  Buffer<Ends> ends, sides;
  /// In 3D, 2-cell i has the edges from offsets[i] up to offsets[i + 1], the last first.
  Buffer<std::int64_t> offsets;
  Buffer<std::uint32_t> edges;
};

struct Reduced {
  /// By dimension, the birth and the death of each retired pair that outlives its vertex.
  std::array<Buffer<std::array<Cell, 2>>, 3> pairs;
  BlockSummary summary;
};

struct Block {
  /// Along x, y and z, what each index adds to a vertex's id in the whole grid.
  std::array<std::span<const std::int64_t>, 3> ids;
  /// By axis, whether another block lies before it and after it.
  std::array<std::array<bool, 2>, 3> shared{};
  /// Not `corners`, which is the dual of `faces` in the reversed order.
  Connectivity connectivity = Connectivity::simplices;
};

Reduced reduce_block(const Block& block, const Field& field, const Rules& rules, Team& team);

/// No block may be in two of the summaries. Throws std::invalid_argument for a malformed one.
Reduced merge_summaries(std::span<const BlockSummary> summaries, const Rules& rules, Team& team);

}  // namespace morse_sandwich
