// These functions compute the merge tree of the sublevel sets, and from it the basins, the
// simplified field and the regions. For the maxima, pass the reversed field.
#pragma once

#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

/// A minimum is named by its ordinal: its place among the minima, in the order of the filtration.
struct MergeTree {
  /// A critical edge: two basins that meet at `saddle`.
  struct Arc {
    Vertex saddle;
    std::array<std::uint32_t, 2> basins;
  };

  Field field;
  Vertex last = kNone;
  std::size_t nan_count = 0;
  int dimension = 0;
  /// By ordinal: the minimum's vertex, and the saddle at which its class dies, or kNone.
  Buffer<Vertex> minima, deaths;
  /// In the order of the filtration. Those that join what was apart are the tree.
  Buffer<Arc> arcs;
  /// By vertex; see `basin`.
  Buffer<std::uint32_t> codes;

  /// The minimum that a vertex descends to, or kNone if it is not in the domain.
  std::uint32_t basin(std::size_t v) const { return kNone - 1 - codes[v]; }
};

/// How vertices find their minimum. Following the gradient is fastest, and does for all but
/// `segment`.
struct Drainage {
  Drainage(const Metric* metric = nullptr, bool shares = false)
      : steepest(metric), shares_plateaus(shares) {}

  /// With a metric, they descend by the steepest edge.
  const Metric* steepest;
  /// Then a plateau can drain to its nearest exit, where it would go by vertex id. Classes die at
  /// the same values, but perhaps at other vertices, and one of no persistence can't be a marker.
  bool shares_plateaus;
};

MergeTree merge_tree(const GridShape& grid, const Field& field, Drainage drainage, Team& team);
MergeTree merge_tree(std::span<const Simplices> mesh, const Field& field, Drainage drainage,
                     Team& team, MeshMemo* memo = nullptr);

/// The minima that are to stay, by ordinal. To simplify, each connected part needs one.
using Markers = std::span<const std::int64_t>;

/// For each vertex, 1 plus the place in `markers` of the minimum whose basin it is in, or else 0.
/// A basin with no marker joins the one across its lowest pass. With a `limit`, a vertex has 0
/// unless it is joined to a marker among the vertices before that one.
Buffer<std::int32_t> segment(const MergeTree& tree, Markers markers, Team& team,
                             Vertex limit = kNone);

/// Writes the field to `out`, with every pit filled that has no marker in `pits`, and then every
/// peak cut that has none in `peaks`. Either tree may be null.
void simplify(const MergeTree* pits, Markers pit_markers, const MergeTree* peaks,
              Markers peak_markers, void* out, Team& team);

/// Sets of vertices, of which any two are disjoint or one holds the other. Region r is the vertices
/// whose label is at least r and below stops[r]. Label 0 is in no region.
struct Nest {
  /// One per vertex: a byte if there are fewer than 256 regions, and else 32 bits.
  Buffer<std::uint8_t> labels;
  ValueType label_type = ValueType::u8;
  Buffer<std::int64_t> stops;
  /// For each that was asked for: its region, and the first vertex of that.
  Buffer<std::int64_t> regions, eldest;
};

/// For each i, the component of `vertices[i]` among the vertices before `levels[i]`, or among all
/// if that is negative. Of two regions with one level, the later gets the lower label.
Nest nest(const MergeTree& tree, std::span<const std::int64_t> vertices,
          std::span<const std::int64_t> levels, Team& team);

/// The tree that is left if only the markers stay. An arc comes before those that lead into it, and
/// of those the eldest is first. With a `limit`, it is the forest of the vertices before that one.
struct Branches {
  /// By arc: its first vertex, the arc that it leads into or -1, and its number of vertices.
  Buffer<std::int64_t> sources, parents, sizes;
  /// For each arc that leads into no other, in their order: the last vertex of its part.
  Buffer<std::int64_t> roots;
  /// By vertex: 1 plus its arc, or 0.
  Buffer<std::int32_t> labels;
};

Branches branches(const MergeTree& tree, Markers markers, Team& team, Vertex limit = kNone);

}  // namespace morse_sandwich
