// A shortcut past Matcher for the usual vertex of a tetrahedral mesh.
#pragma once

#include "mesh/cell_table.hpp"
#include "support/arena.hpp"

namespace morse_sandwich {

/// Matches a lower star in fixed arrays and bit sets, in a third of the time. It takes a small link
/// inside a manifold, with no critical triangle or tetrahedron. One to a thread.
class SmallLink {
 public:
  /// `ascents` is as for Matcher.
  SmallLink(const CellTable& table, std::span<CellId> ascents) : table_(table), ascents_(ascents) {}

  /// The words of the vertex's LowerStar; null if the vertex is left to Matcher.
  const std::uint32_t* match(Vertex v, Arena& arena);

 private:
  static constexpr unsigned kMaxCells = 63, kMaxVertices = 16, kMaxFaces = 3 * kMaxCells;
  static constexpr unsigned kHashBits = 12;

  bool sort_cells(Vertex v);
  bool number_vertices();
  bool join_faces();
  bool collapse();
  const std::uint32_t* span_forest(Arena& arena);

  const CellTable& table_;
  std::span<CellId> ascents_;

  /// The tetrahedra in which the vertex is the top, then the second, then the third.
  std::array<CellId, kMaxCells + 1> cells_;
  std::size_t tops_ = 0, seconds_ = 0, thirds_ = 0;

  /// Their corners below the vertex, in that order: three, two and one to a cell.
  std::array<Vertex, kMaxFaces> corners_;
  std::array<std::uint8_t, kMaxFaces> slot_of_corner_;
  std::array<std::uint8_t, 1 << kHashBits> corner_by_hash_;
  std::array<Vertex, kMaxVertices> neighbours_;
  std::size_t size_ = 0;

  /// A face is an edge of the link as one tetrahedron has it: three to a top, one to a second.
  /// An edge is two slots, four bits each.
  std::array<std::uint8_t, kMaxFaces> edge_of_face_, cell_across_;
  std::array<bool, 256> is_paired_;
};

}  // namespace morse_sandwich
