// These functions cut cells into simplices, so that two neighbours cut their shared face in the
// same way.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"
#include "morse_sandwich/metric.hpp"
#include "morse_sandwich/simplices.hpp"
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

/// Cells of at most Cut::kMaxPlaces ids. Cell i has the ids from offsets[i] up to offsets[i + 1].
struct SmallCells {
  Integers ids, offsets;
  std::span<const std::uint8_t> types;
  /// The index of the shape, in a row for each of the 256 types and a column for each size.
  std::span<const std::int32_t> shape_of_kind;
  /// Optional: zero leaves a cell out.
  std::span<const std::uint8_t> keep;
};

/// The same subdivision, without its simplices stored. `coordinates` has x, y and z for each point.
/// It gives nothing if the cells are cut in more ways than two bytes can number.
std::optional<CutCells> cut_cells(const SmallCells& cells, std::span<const CellShape> shapes,
                                  const Field& coordinates, Team& team);

/// The simplices that have a wanted vertex, or all of them if `is_wanted` is empty.
Buffer<std::array<Vertex, 4>> rows_of(std::span<const Simplices> blocks, std::size_t vertices,
                                      std::span<const std::uint8_t> is_wanted, Team& team);

/// For each vertex, whether some simplex has it.
Buffer<std::uint8_t> vertices_in_use(std::span<const Simplices> blocks, std::size_t vertices,
                                     Team& team);

/// Cells with a value each. Cell i has the ids from offsets[i] up to offsets[i + 1].
struct CellValues {
  Integers ids, offsets;
  std::span<const double> values;
  /// Optional: zero leaves a cell out.
  std::span<const std::uint8_t> keep;
  /// Optional: the vertex that each id stands for.
  std::span<const Vertex> vertex_of_id;
};

/// At each vertex, the mean of the cells that have it, or 0. A plateau stays exactly flat.
Buffer<double> means_at_vertices(std::span<const CellValues> lists, std::size_t vertices,
                                 Team& team);

/// One corner of a concave cell, whose simplices have `corners` vertices each. It has a share of
/// each simplex that it is in. The signed share counts those that are turned over as negative.
struct ConcaveCorner {
  double cell, vertex, corners, share, signed_share;
};

/// Those of all the linear cells whose subdivision reaches outside them, cell by cell.
Buffer<ConcaveCorner> concave_corners(const CellList& cells, std::span<const CellShape> shapes,
                                      std::span<const double> points, Team& team);

}  // namespace morse_sandwich
