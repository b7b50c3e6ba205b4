// Cutting cells into simplices, so that neighbours agree on the faces that they share.
#pragma once

#include <array>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"
#include "morse_sandwich/metric.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// How to read the vertex ids of one type of cell.
struct CellShape {
  enum class Kind {
    strip,       // each `width` consecutive ids are a simplex
    polygon,     // the ids go round it
    pieces,      // it is the union of `pieces`
    polyhedron,  // the number of faces, and then each face's size and ids
  };
  /// Places in the cell's ids, going round the face.
  using Face = std::vector<std::uint32_t>;
  /// The faces of a polyhedron, or one face alone.
  using Piece = std::vector<Face>;

  Kind kind = Kind::strip;
  std::size_t width = 0;
  std::vector<Piece> pieces;
};

/// Cell i has the shape `shapes[i]`, and the ids from `starts[i]` up to `stops[i]`.
struct CellList {
  std::span<const std::int64_t> ids, starts, stops;
  std::span<const std::int32_t> shapes;
};

/// The pulling triangulation: each face is fanned from its first vertex, and each piece is coned
/// from its first vertex. "First" goes by position (x, y and z in `points`) and only then by id, so
/// renumbering or partitioning a mesh changes nothing. A smaller simplex repeats an id.
Buffer<std::array<Vertex, 4>> subdivide(const CellList& cells, std::span<const CellShape> shapes,
                                        std::span<const double> points, Team& team);

/// One corner of a concave cell, whose simplices have `corners` vertices each. It has a share of
/// each simplex that it is in. The signed share counts those that are turned over as negative.
struct ConcaveCorner {
  double cell, vertex, corners, share, signed_share;
};

/// Those of all the linear cells whose subdivision reaches outside them, cell by cell.
Buffer<ConcaveCorner> concave_corners(const CellList& cells, std::span<const CellShape> shapes,
                                      std::span<const double> points, Team& team);

}  // namespace morse_sandwich
