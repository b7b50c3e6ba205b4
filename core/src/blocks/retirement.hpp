// Retirement finds the pairs of some blocks that are sure to be pairs of the whole grid or mesh.
//
// The cells of a dimension are taken in order, and each boundary is reduced by the retired ones. If
// the cell and its pivot are both inside, and no kept cell has that pivot in its boundary, nothing
// from another block can reach it: the pair retires. Otherwise the cell is kept, with its boundary
// cleared of the retired pivots. That is the chunk algorithm (Bauer, Kerber and Reininghaus, 2014).
#pragma once

#include <map>

#include "morse_sandwich/blocks.hpp"
#include "pairing/propagation.hpp"

namespace morse_sandwich {

class Retirement {
 public:
  using Ends = Attachments::Ends;

  /// The maxima beside each (d-1)-cell. Only a non-manifold one has more than two.
  struct Sides {
    /// It does nothing if the cell has that side among its first two.
    void add(Ordinal cell, Ordinal side);

    Buffer<Ends> first_two;
    std::map<Ordinal, std::vector<Ordinal>> more;
  };

  /// Pairs the extrema. `shared` has a flag for each cell; `ends` is as in Attachments.
  Retirement(std::array<Buffer<std::uint8_t>, 4> shared, Buffer<Ends> ends, Sides sides,
             const Rules& rules, Team& team);

  /// In 3D: whether a 2-cell may yet kill a class, so that its boundary is needed.
  bool is_needed(Ordinal triangle) const { return rules_.saddles && !positive_[triangle]; }
  void need_shared_boundaries();
  /// As in CriticalCells.
  const Buffer<Ordinal>& killers(std::size_t p) const { return killers_[p]; }

  /// In 3D. The boundaries have no edge that is paired with a minimum. `sum` works as a Propagation
  /// does, and `advance` gives a boundary that is equal to its argument, and may be cheaper to add.
  template <class Sum, class Advance>
  void pair_saddles(const Buffer<Boundary>& boundaries, Sum& sum, Advance&& advance);

  /// `cell_of(p, ordinal)` gives a Cell or a MeshCell.
  template <class CellOf>
  auto finish(CellOf&& cell_of);

 private:
  /// The arcs are the cells of one dimension, and their ends those of the next or the one before.
  void pair_on_graph(std::size_t arc_dimension, std::size_t node_dimension, Buffer<Ends>& arcs);
  void pair_on_hypergraph();
  void find_positive();
  std::array<Buffer<Ordinal>, 4> attach_kept_cells(Attachments& summary) const;
  bool is_kept(std::size_t p, Ordinal ordinal) const;

  const Rules& rules_;
  Team& team_;
  std::size_t d_;
  std::array<Buffer<std::uint8_t>, 4> shared_;
  std::array<Buffer<Ordinal>, 4> killers_;
  Buffer<Ends> ends_;
  Sides sides_;
  Buffer<std::uint8_t> positive_;
  /// The kept 2-cells that have a boundary, in order.
  std::vector<Boundary> kept_;
  Arena arena_;
};

template <class Sum, class Advance>
void Retirement::pair_saddles(const Buffer<Boundary>& boundaries, Sum& sum, Advance&& advance) {
  Buffer<std::uint8_t> reached = shared_[1];
  Buffer<Boundary> owners = filled(reached.size(), Boundary(nullptr), team_);
  std::vector<std::uint32_t> kept_edges;
  const auto pivot = [&] {
    for (;;) {
      const Ordinal edge = sum.pivot();
      if (edge == kNone || !owners[edge]) return edge;
      sum.add(owners[edge] = advance(owners[edge]));
    }
  };
  for (Ordinal t = 0; t < boundaries.size(); ++t) {
    if (t + 16 < boundaries.size()) {
      boundaries[t + 16].prefetch();
      if (boundaries[t + 8]) prefetch(&owners[boundaries[t + 8].pivot()]);
    }
    Boundary boundary = boundaries[t];
    if (!boundary) continue;
    if (owners[boundary.pivot()] || reached[boundary.pivot()] || shared_[2][t]) {
      sum.add(boundary);
      Ordinal edge = pivot();
      if (edge == kNone) continue;
      if (reached[edge] || shared_[2][t]) {
        for (kept_edges.clear(); edge != kNone; edge = pivot()) {
          kept_edges.push_back(edge);
          reached[edge] = true;
          sum.drop(edge);
        }
        kept_.emplace_back(t, kept_edges, kept_edges.size(), arena_);
        continue;
      }
      boundary = sum.cache(t);
    }
    owners[boundary.pivot()] = boundary;
    killers_[1][boundary.pivot()] = t;
    killers_[2][t] = CriticalCells::kNegative;
  }
}

template <class CellOf>
auto Retirement::finish(CellOf&& cell_of) {
  ReducedTo<std::invoke_result_t<CellOf, std::size_t, Ordinal>> out;
  const std::array<Buffer<Ordinal>, 4> places = attach_kept_cells(out.summary);
  Pulse pulse(team_);
  for (std::size_t p = 0; p <= d_; ++p)
    for (Ordinal ordinal = 0; ordinal < killers_[p].size(); ++ordinal, pulse()) {
      if (places[p][ordinal] != kNone) out.summary.cells[p].push_back(cell_of(p, ordinal));
      if (killers_[p][ordinal] >= CriticalCells::kNegative) continue;
      const std::array pair{cell_of(p, ordinal), cell_of(p + 1, killers_[p][ordinal])};
      if (pair[0].vertex != pair[1].vertex) out.pairs[p].push_back(pair);
    }
  return out;
}

}  // namespace morse_sandwich
