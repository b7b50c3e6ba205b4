// Zero-persistence skip on a mesh: matching the cells of each lower star among themselves.
#pragma once

#include "mesh/cell_table.hpp"
#include "mesh/lower_star.hpp"
#include "support/arena.hpp"
#include "support/numbering.hpp"

namespace morse_sandwich {

/// Works on the lower link, whose vertices, edges and triangles stand for the star's edges,
/// triangles and tetrahedra. It collapses the link's triangles through their free edges, and spans
/// what is left with a forest. That is optimal in a manifold, and valid anywhere. One to a thread.
class Matcher {
 public:
  /// For each tetrahedron, `ascents` gets the next one up the gradient: the one across the face
  /// that it is paired with, kNone if that is the outside, or itself if it is critical.
  Matcher(const CellTable& table, std::span<CellId> ascents) : table_(table), ascents_(ascents) {}

  /// The words of the vertex's LowerStar; null if no cell uses the vertex.
  const std::uint32_t* match(Vertex v, Arena& arena);

 private:
  using Local = std::uint32_t;

  struct Edge {
    std::array<Local, 2> ends;
    /// The tetrahedra on this face, wherever their top is: a list in `cofaces_`, and its length.
    Local first_coface = kNone, cofaces = 0;
    /// The link triangles on it that are not yet removed: their number, and their exclusive or.
    Local triangles = 0, triangle_sum = 0;
    bool paired = false;
  };
  struct Triangle {
    std::array<Local, 3> edges;
    CellId cell;
    bool removed = false;
  };
  struct Coface {
    CellId cell;
    Local next;
  };

  void read_link(Vertex v);
  Local add_edge(Vertex a, Vertex b);
  void add_coface(Local edge, CellId cell);

  void collapse();
  void collapse_free_edges();
  void remove_repeats();
  void remove(Triangle& triangle, CellId ascent);
  void offer(Local edge);

  void span_forest();
  const std::uint32_t* pack(Arena& arena);

  const CellTable& table_;
  std::span<CellId> ascents_;

  Numbering<Vertex> vertices_;
  Numbering<std::uint64_t> edge_numbers_;
  std::vector<Edge> edges_;
  std::vector<Triangle> triangles_;
  std::vector<Coface> cofaces_;
  std::vector<Local> queue_, slots_, first_half_edge_, next_half_edge_;
  std::vector<std::uint64_t> by_rank_;
  std::array<std::vector<std::uint32_t>, LowerStar::kParts> parts_;
};

}  // namespace morse_sandwich
