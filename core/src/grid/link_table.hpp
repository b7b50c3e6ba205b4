// This table describes the link of a vertex in a triangulated grid, and has the gradient for each
// possible lower link.
#pragma once

#include "grid/bit_graph.hpp"

namespace morse_sandwich {

/// Bit e stands for `LinkTable::edges[e]`.
using LinkEdges = std::uint64_t;

/// A spanning forest of a lower link, which is a matching of the lower star. The edge to the first
/// root is paired with the vertex, those to the other roots are critical, and any other edge is
/// paired with the triangle towards its parent.
struct Forest {
  std::uint64_t parents = 0;  // four bits to a direction; a root is its own parent
  std::uint32_t roots = 0;    // four bits to a component, the largest first
  std::uint32_t components = 0;

  unsigned parent(unsigned k) const { return parents >> 4 * k & 15; }
  unsigned root(unsigned component) const { return roots >> 4 * component & 15; }

  /// The inverse of `root`, with no branch: the first four bits that equal it borrow from the next.
  unsigned component(unsigned root) const {
    const std::uint32_t differences = roots ^ root * 0x11111111;
    return lowest_bit((differences - 0x11111111) & ~differences & 0x88888888) / 4;
  }
};

struct LinkTable {
  static constexpr unsigned kMaxDirections = 14;

  struct Edge {
    std::uint8_t from, to;
  };

  /// The table for grids of dimension 0 to 3, built on first use.
  static const LinkTable& of(int dimension);

  Directions all = 0;
  std::vector<Edge> edges;
  BitGraph graph;
  /// For two adjacent neighbours: the link edge, and the direction from the first to the second.
  std::array<std::array<std::uint8_t, 16>, kMaxDirections> edge_between{}, direction{};
  /// For each direction, the link edges that touch it, and those that make a triangle with it.
  std::array<LinkEdges, kMaxDirections> touching{}, opposite{};

  // By lower link. The upper link's forest is that of the complement.
  std::vector<Forest> forests;
  /// Bit p of the low half: the vertex holds a critical p-cell. High half: the first root.
  std::vector<std::uint8_t> summaries;
  /// In 2D, for each critical edge: the higher neighbour at either end of its component.
  std::vector<std::array<std::array<std::uint8_t, 2>, 2>> flanks;

 private:
  explicit LinkTable(int dimension);
  void connect(const Stencil& stencil);
  Forest span(Directions lower) const;
};

}  // namespace morse_sandwich
