// Matcher matches the cells of each lower star of a mesh with one another. This is the paper's
// zero-persistence skip.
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
  /// `ascents` is by node of the dual: vertex v is node v, and the table's cells follow. For each
  /// tetrahedron it gets the next node up the gradient: the one across the face that it is paired
  /// with, the outside at its top vertex, or itself if it is critical.
  ///
  /// In a piece of a mesh, `is_shared` flags the vertices that other pieces have too. A simplex
  /// with only such vertices is left critical. So a shared vertex is a minimum, and has itself in
  /// slot 0, which makes its edge to every other root a critical one.
  Matcher(const CellTable& table, std::span<CellId> ascents,
          std::span<const std::uint8_t> is_shared = {})
      : table_(table), ascents_(ascents), is_shared_(is_shared) {}

  /// The words of the vertex's LowerStar; null if no cell uses the vertex.
  const std::uint32_t* match(Vertex v, Arena& arena);

  /// Edges that connect the faces with an odd number of tetrahedra: the boundary, in a manifold.
  std::vector<std::array<Vertex, 2>> boundary_edges;

 private:
  using Local = std::uint32_t;

  struct Edge {
    std::array<Local, 2> ends;
    /// The tetrahedra on this face, wherever their top is: their number, and their exclusive or.
    Local cofaces;
    CellId coface_sum;
    /// The link triangles on it that are not yet removed: their number, and their exclusive or.
    Local triangles, triangle_sum;
    /// Its number among the critical triangles, or kNone once it is paired.
    Local critical;
    bool is_shared;
  };
  struct Triangle {
    std::array<Local, 3> edges;
    CellId cell;
    bool removed;
  };

  CellId node(CellId cell) const { return CellId(table_.times.size()) + cell; }

  void sort_cells(Vertex v);
  void list_keys(Vertex v);
  void read_link();
  void read_boundary(Vertex v);
  void order_vertices(Vertex v);

  void collapse();
  void collapse_free_edges();
  void remove_repeats();
  void remove(Triangle& triangle, CellId ascent);
  void offer(Local edge);

  void span_forest();
  void list_critical_triangles();

  const CellTable& table_;
  std::span<CellId> ascents_;
  std::span<const std::uint8_t> is_shared_;
  /// Whether the vertex that is being matched is shared.
  bool is_on_seam_ = false;

  CellId outside_ = 0;
  std::size_t queued_ = 0;
  Numbering<Vertex> vertices_;
  Numbering<std::uint64_t> edge_numbers_;
  /// Each time that a cell has an edge or a vertex in the link: its key, and then its number.
  Buffer<std::uint64_t> edge_keys_;
  Buffer<Vertex> vertex_keys_;
  Buffer<Local> edge_of_, vertex_of_;
  /// For the first of `edge_keys_`, which are faces of tetrahedra: the tetrahedron.
  Buffer<CellId> cofaces_;
  Buffer<CellId> tops_, seconds_, others_;
  Buffer<Edge> edges_;
  Buffer<Triangle> triangles_;
  std::vector<std::array<std::uint32_t, 2>> sides_;
  Buffer<Local> queue_, slots_, first_half_edge_, next_half_edge_;
  Buffer<std::uint32_t> times_;
  std::array<Buffer<std::uint32_t>, LowerStar::kParts> parts_;
};

}  // namespace morse_sandwich
