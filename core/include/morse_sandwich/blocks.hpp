// A grid in blocks, or a mesh in pieces, is computed in two steps: reduce each block, and merge the
// results. Both are pure functions, so any scheduler can run them in any order.
//
// Neighbouring blocks share a layer of vertices. A step retires the pairs that no other block can
// change, and returns a summary of the remaining cells. Once all the blocks are merged, the cells
// that are left are the infinite classes. In a grid, a removed vertex is not left out. It is
// ordered before or after all the others instead.
#pragma once

#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

/// What all the steps of one computation must agree on.
struct Rules {
  /// 2 or 3. It is 3 for any mesh.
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

/// The same for a mesh. Its pieces are merged in a binary tree, level by level.
struct MeshCell {
  std::uint64_t value;
  std::int64_t vertex;
  /// It orders the cells of one vertex. Edges go by their other vertex in the filtration, as in a
  /// whole mesh. Any other cell has the ids of its other vertices if it is shared, and if not, its
  /// piece and its place there.
  std::array<std::uint64_t, 3> name;
  /// Its vertex within a piece that holds it.
  Vertex local_vertex;
  /// The level of the merge that first has all the pieces that may hold it.
  std::uint8_t level;
  std::array<std::uint8_t, 3> unused;
};

/// How the cells of a summary are attached. A cell is named by its place, and kNone is no cell.
struct Attachments {
  using Ends = std::array<std::uint32_t, 2>;

  /// For each edge, its two minima; for each (d-1)-cell, the maximum on either side.
  Buffer<Ends> ends, sides;
  /// For each further side of a non-manifold triangle: the triangle, and that maximum.
  Buffer<Ends> more_sides;
  /// In 3D, 2-cell i has the edges from offsets[i] up to offsets[i + 1], the last first.
  Buffer<std::int64_t> offsets;
  Buffer<std::uint32_t> edges;
};

/// The cells that some blocks could not pair by themselves.
template <class C>
struct Remainder : Attachments {
  /// By dimension, in the order of the filtration. In a single piece of a mesh, the triangles and
  /// the tetrahedra of one vertex may be in another order.
  std::array<Buffer<C>, 4> cells;
};

template <class C>
struct ReducedTo {
  /// By dimension, the birth and the death of each retired pair that outlives its vertex.
  std::array<Buffer<std::array<C, 2>>, 3> pairs;
  Remainder<C> summary;
};

using BlockSummary = Remainder<Cell>;
using Reduced = ReducedTo<Cell>;
using PieceSummary = Remainder<MeshCell>;
using ReducedPieces = ReducedTo<MeshCell>;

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

/// A simplex counts as shared if all its vertices are. Those simplices are a subcomplex, and they
/// include every one that another piece has too.
struct Piece {
  std::span<const Simplices> simplices;
  /// By vertex: its id in the whole mesh, which is not negative and breaks ties.
  std::span<const std::int64_t> ids;
  /// By vertex: the level of the merge that first has all the pieces that use it. It is 0 if no
  /// other piece does. Pieces must agree on the value of a vertex that they share.
  std::span<const std::uint8_t> levels;
  std::uint64_t number = 0;
};

/// It gives the piece's dimension too.
std::pair<ReducedPieces, int> reduce_piece(const Piece& piece, const Field& field,
                                           const Rules& rules, Team& team);

ReducedPieces merge_pieces(std::span<const PieceSummary> summaries, unsigned level,
                           const Rules& rules, Team& team);

}  // namespace morse_sandwich
