// Mesh is the Domain of a simplicial complex. It has no global table of edges or triangles.
#pragma once

#include <cassert>

#include "mesh/cell_table.hpp"
#include "mesh/links.hpp"
#include "mesh/lower_star.hpp"
#include "mesh/plain_matcher.hpp"
#include "mesh/rows.hpp"
#include "pairing/domain.hpp"
#include "support/arena.hpp"
#include "support/bits.hpp"
#include "support/union_find.hpp"

namespace morse_sandwich {

class MeshStars;

class Mesh {
 public:
  static constexpr bool kRowsByDeath = false;
  static constexpr bool kNoPairsWithinStars = false;
  static constexpr std::size_t kSidesAcross = 1;

  Mesh(std::span<const Simplices> groups, const Field& field, MeshMemo* memo, Team& team,
       Matching matching = Matching::whole)
      : Mesh(groups, field, {entry_times(field, team), Links::of(groups, field.size, memo, team)},
             team, matching, {}) {}

  /// Sorting takes much memory for a while, so the times are made before the links.
  struct Tables {
    Buffer<std::uint32_t> times;
    std::shared_ptr<const Links> links;
  };
  /// `is_shared` is as for Matcher. No shared vertex may have a plain link.
  Mesh(std::span<const Simplices> groups, const Field& field, Tables tables, Team& team,
       Matching matching, std::span<const std::uint8_t> is_shared);

  const Field& field() const { return field_; }
  int dimension() const { return std::max(links_->dimension(), table_.dimension); }
  bool contractible() const { return false; }
  std::size_t nan_count() const { return table_.nans; }
  Vertex last_vertex() const { return last_; }

  unsigned critical_dimensions(Vertex v) const { return critical_[v]; }

  std::uint32_t critical_count(Vertex v, int p) const {
    if (p == 0) return 1;
    if (p == 1) return std::uint32_t(star(v)[LowerStar::kRoots].size() - 1);
    return std::uint32_t(p == 2 ? star(v)[LowerStar::kTriangles].size() / 2
                                : star(v)[LowerStar::kTetrahedra].size());
  }

  Vertex descend(Vertex v) const { return critical_[v] & 1 ? v : lower_neighbour({v, 0}); }
  bool is_descent(LowerEdge edge) const { return edge.slot == 0; }
  LowerEdge root(Vertex v, std::uint32_t component) const {
    return {v, star(v)[LowerStar::kRoots][component]};
  }
  Vertex lower_neighbour(LowerEdge edge) const { return below(edge.top)[edge.slot]; }

  /// In the order of the filtration, which is how equally steep edges are told apart.
  template <class OnNeighbour>
  void lower_neighbours(Vertex v, OnNeighbour&& on_neighbour) const {
    if (!stars_[v]) return;
    const LowerNeighbours neighbours = below(v);
    const std::size_t size = neighbours.size();
    if (size > LowerStar::kMostUnsorted) {
      for (std::size_t slot = 0; slot < size; ++slot) on_neighbour(neighbours[slot]);
      return;
    }
    std::array<std::uint32_t, LowerStar::kMostUnsorted> times{}, sorted;
    for (std::size_t slot = 0; slot < size; ++slot) times[slot] = times_[neighbours[slot]];
    const auto ranks = count_smaller(times, size);
    for (std::size_t slot = 0; slot < size; ++slot) sorted[ranks[slot]] = neighbours[slot];
    for (std::size_t i = 0; i < size; ++i) on_neighbour(sorted[i]);
  }

  auto any_descent() const {
    return [this](Vertex v) { return stars_[v] ? descend(v) : v; };
  }

  std::uint32_t component(LowerEdge edge) const {
    const auto parents = star(edge.top)[LowerStar::kParents];
    while (!(edge.slot & LowerStar::kRoot)) edge.slot = parents[edge.slot];
    return edge.slot ^ LowerStar::kRoot;
  }

  Sides<1> other_sides(LowerEdge edge) const {
    const std::uint32_t parent = star(edge.top)[LowerStar::kParents][edge.slot];
    if (parent & LowerStar::kRoot) return {edge.slot, edge.slot == 0, {edge}};
    return {parent, parent == 0, {link_edge(below(edge.top), edge.slot, parent)}};
  }

  LowerEdge edge(Vertex a, Vertex b) const {
    const Vertex top = choose(times_[a] > times_[b], a, b);
    return edge_down(top, a ^ b ^ top);
  }

  template <class OnEdge>
  void boundary(Vertex v, std::uint32_t i, OnEdge&& on_edge) const {
    const LowerNeighbours neighbours = below(v);
    const auto parents = star(v)[LowerStar::kParents];
    std::uint32_t a = star(v)[LowerStar::kTriangles][2 * i],
                  b = star(v)[LowerStar::kTriangles][2 * i + 1];
    if (a == LowerStar::kRoot) {
      const PlainLink link = (*links_)[v];
      link.outline(
          b, [&](unsigned j, unsigned k) { on_edge(edge(link.neighbour(j), link.neighbour(k))); });
      return;
    }
    on_edge(link_edge(neighbours, a, b));
    if (neighbours[0] == v) {  // The vertex is shared, so the ends may be in two trees.
      on_edge(LowerEdge{v, a}), on_edge(LowerEdge{v, b});
      return;
    }
    // Both ends are in one tree. If they pass each other on the way up, the shared edges cancel.
    const auto climb = [&](std::uint32_t& slot) {
      on_edge(link_edge(neighbours, slot, parents[slot]));
      slot = parents[slot];
    };
    while (a != b) {
      if (!(parents[a] & LowerStar::kRoot)) climb(a);
      if (a != b && !(parents[b] & LowerStar::kRoot)) climb(b);
    }
  }

  template <class OnEdge, class OnCritical>
  void reroute(Vertex v, std::vector<std::uint32_t>& slots, OnEdge&& on_edge,
               OnCritical&& on_critical) const {
    const LowerNeighbours neighbours = below(v);
    const auto parents = star(v)[LowerStar::kParents];
    // Append every step of every path; a root's parent sorts last, and tells its component.
    for (std::size_t i = 0; i < slots.size(); ++i)
      if (!(slots[i] & LowerStar::kRoot)) slots.push_back(parents[slots[i]]);
    cancel_pairs(slots);
    for (auto slot = slots.rbegin(); slot != slots.rend(); ++slot) {
      if (*slot > LowerStar::kRoot)
        on_critical(*slot - LowerStar::kRoot - 1);
      else if (*slot < LowerStar::kRoot && !(parents[*slot] & LowerStar::kRoot))
        on_edge(link_edge(neighbours, *slot, parents[*slot]));
    }
  }

  // The dual's nodes are the vertices, and then the table's cells. A vertex stands for the
  // tetrahedra round it, or for the outside if it is on the boundary. A surface needs no dual:
  // propagation pairs its triangles as fast, whether or not it is a manifold.

  bool has_dual() const { return dimension() == 3; }
  std::size_t dual_size() const { return ascents_.size(); }
  CellId ascend(CellId node) const { return ascents_[node]; }
  std::uint32_t hole_count() const { return hole_count_; }
  std::uint32_t hole(CellId node) const {
    if (node >= field_.size) return kNone;
    const bool is_maximum = critical_[node] & 8 && star(node)[LowerStar::kTetrahedra][0] == node;
    return is_maximum ? kNone : holes_[node];
  }

  template <class OnSide>
  void sides(Vertex v, OnSide&& on_side) const {
    const auto pairs = star(v)[LowerStar::kSides];
    for (std::size_t i = 0; i < pairs.size(); i += 2) on_side(pairs[i], pairs[i + 1]);
  }

  CriticalCell maximum(CellId node) const {
    const Vertex top = node < field_.size ? node : table_.cells[node - field_.size][0];
    const auto critical = star(top)[LowerStar::kTetrahedra];
    return {top, std::uint32_t(std::ranges::lower_bound(critical, node) - critical.begin())};
  }

  /// The vertices of a critical cell, from the last in the filtration on, and then kNone. A cell
  /// that is no single simplex has its top twice.
  Corners corners(std::size_t p, CriticalCell cell) const;

  MeshStars stars(Team& team) const;

 private:
  friend MeshStars;

  void match_plain_links(Matching matching, std::span<std::uint8_t> is_left, UnionFind& holes,
                         Team& team);
  void extend_ascents(Team& team);
  void match_the_rest(std::span<const std::uint8_t> is_left,
                      std::span<const std::uint8_t> is_shared, UnionFind& holes, Team& team);

  LowerStar star(Vertex v) const { return LowerStar(stars_[v]); }
  LowerNeighbours below(Vertex v) const { return {v, star(v), *links_}; }

  LowerEdge edge_down(Vertex top, Vertex bottom) const {
    const LowerNeighbours lower = below(top);
    std::size_t slot = 0;
    if (lower.size() <= LowerStar::kMostUnsorted) {
      slot = lower.slot_of(bottom);
    } else {
      for (std::size_t left = lower.size(); left > 1; left -= left / 2)  // It has no branch.
        slot += left / 2 * (times_[lower[slot + left / 2]] <= times_[bottom]);
    }
    assert(lower[slot] == bottom);
    return {top, std::uint32_t(slot)};
  }

  LowerEdge link_edge(const LowerNeighbours& neighbours, std::uint32_t a, std::uint32_t b) const {
    return edge(neighbours[a], neighbours[b]);
  }

  Field field_;
  Buffer<std::uint32_t> times_;
  std::shared_ptr<const Links> links_;
  /// The cells round the vertices that are left to Matcher.
  CellTable table_;
  Buffer<CellId> ascents_;
  Buffer<const std::uint32_t*> stars_;
  Buffer<std::uint8_t> critical_;
  std::vector<Arena> arenas_;
  /// By vertex on the boundary: its connected part of the boundary.
  Buffer<std::uint32_t> holes_;
  std::uint32_t hole_count_ = 1;
  Vertex last_ = kNone;
};

}  // namespace morse_sandwich
