// Grid is the Domain of a triangulated grid. A vertex's mask of lower neighbours is its index in
// the gradient's table.
#pragma once

#include <cassert>

#include "grid/link_table.hpp"
#include "grid/outline.hpp"
#include "grid/steepest.hpp"
#include "grid/voxels.hpp"

namespace morse_sandwich {

class Grid : public Voxels<std::uint16_t> {
 public:
  static constexpr bool kNoPairsWithinStars = true;
  static constexpr std::size_t kSidesAcross = 1;

  Grid(const Lattice& lattice, const Field& field, Team& team)
      : Voxels(lattice, field, team), link_(LinkTable::of(lattice.dimension)) {}

  Grid reversed(Team& team) const { return {lattice_.reversed(), field_.reversed(), team}; }

  unsigned critical_dimensions(Vertex v) const {
    if (dimension() == 0) return !removed(v);
    return link_.summaries[lower(v)] & 15u;
  }

  std::uint32_t critical_count(Vertex v, int p) const {
    if (p == 1) return link_.forests[lower(v)].components - 1;
    if (p == 2 && dimension() == 3) return link_.forests[upper(v)].components - 1;
    return 1;
  }

  Vertex descend(Vertex v) const { return choose(lower(v), lower_neighbour({v, descent(v)}), v); }

  auto any_descent() const {
    return stepping([summaries = link_.summaries.data()](Vertex, unsigned mask) {
      return summaries[mask & Masks::kLower] >> 4;
    });
  }

  Descent steepest_descent(const Metric& metric, Team& team) const {
    return steepest_on_lattice(lattice_, field_, gradient_, metric, team);
  }

  LowerEdge root(Vertex v, std::uint32_t component) const {
    assert(component < link_.forests[lower(v)].components);
    return {v, link_.forests[lower(v)].root(component)};
  }

  /// Calls `on_step(neighbour, direction)` for each lower neighbour.
  template <class OnStep>
  void lower_steps(Vertex v, OnStep&& on_step) const {
    if (!removed(v))
      for_each_bit(lower(v), [&](unsigned k) { on_step(lower_neighbour({v, k}), k); });
  }

  template <class OnNeighbour>
  void lower_neighbours(Vertex v, OnNeighbour&& on_neighbour) const {
    lower_steps(v, [&](Vertex u, unsigned) { on_neighbour(u); });
  }

  bool is_descent(LowerEdge edge) const { return edge.slot == descent(edge.top); }

  std::uint32_t component(LowerEdge edge) const {
    const Forest& forest = link_.forests[lower(edge.top)];
    unsigned k = edge.slot;
    while (forest.parent(k) != k) k = forest.parent(k);
    return forest.component(k);
  }

  MORSE_SANDWICH_INLINE Sides<1> other_sides(LowerEdge edge) const {
    const Forest& forest = link_.forests[lower(edge.top)];
    const unsigned parent = forest.parent(edge.slot);
    return {parent, parent == forest.root(0), {link_edge(edge.top, edge.slot, parent)}};
  }

  /// In 3D, critical triangle i stands for the cone over the outline of upper component i + 1.
  template <class OnEdge>
  void boundary(Vertex v, std::uint32_t i, OnEdge&& on_edge) const {
    if (dimension() == 2) return emit(v, (LinkEdges{1} << link_.edges.size()) - 1, on_edge);
    LinkEdges outline = 0, inside = 0;
    for_each_bit(link_.graph.component(upper(v), link_.forests[upper(v)].root(i + 1)),
                 [&](unsigned k) {
                   outline ^= link_.opposite[k];
                   inside |= link_.touching[k];
                 });
    emit(v, outline & ~inside, on_edge);
  }

  template <class OnEdge, class OnCritical>
  void reroute(Vertex v, std::vector<std::uint32_t>& slots, OnEdge&& on_edge,
               OnCritical&& on_critical) const {
    const Forest& forest = link_.forests[lower(v)];
    LinkEdges detour = 0;
    Directions odd_roots = 0;
    for (unsigned k : slots) {
      for (unsigned parent; (parent = forest.parent(k)) != k; k = parent)
        detour ^= LinkEdges{1} << link_.edge_between[k][parent];
      odd_roots ^= 1u << k;
    }
    for (unsigned component = forest.components; --component > 0;)
      if (odd_roots >> forest.root(component) & 1) on_critical(component - 1);
    emit(v, detour, on_edge);
  }

  template <class OnSide>
  void sides(Vertex v, OnSide&& on_side) const {
    if (dimension() == 3) {
      const Forest& above = link_.forests[upper(v)];
      for (unsigned i = 1; i < above.components; ++i) {
        on_side(i - 1, neighbour(v, above.root(i)));
        on_side(i - 1, neighbour(v, above.root(0)));
      }
    } else {
      for (unsigned i = 0, count = critical_count(v, 1); i < count; ++i)
        for (const unsigned k : link_.flanks[lower(v)][i]) on_side(i, neighbour(v, k));
    }
  }

  Vertex ascend(Vertex v) const {
    if (removed(v)) return v;
    const unsigned k = link_.summaries[upper(v)] >> 4;
    if (lattice_.any_periodic) return upper(v) ? neighbour(v, k) : v;
    return choose(on_border(v), kNone, choose(upper(v), v + lattice_.offsets[k], v));
  }

  LowerEdge edge(Vertex a, Vertex b) const {
    const unsigned k = direction_to(a, b);
    return lower(a) >> k & 1 ? LowerEdge{a, k} : LowerEdge{b, lattice_.stencil->opposite(k)};
  }

  /// The cycle of a finite pair in a sublevel set, or nothing if that takes propagation.
  std::vector<Edge> outline(Level level, Vertex death, Team& team) const {
    if (dimension() != 2 || lattice_.any_periodic) return {};
    return outline_of_void(lattice_, field_, gradient_, level, death, team);
  }

  /// A grid needs no index to look upwards.
  const Grid& stars(Team&) const { return *this; }

  /// The part of the link that is in the sublevel set at `level`.
  void link(Vertex v, Level level, Link& out) const {
    std::array<std::uint32_t, LinkTable::kMaxDirections> number;
    LinkEdges once = 0, twice = 0;
    out.vertices.clear();
    out.edges.clear();
    for_each_bit(neighbours_up_to(v, level, number.data()), [&](unsigned k) {
      number[k] = out.vertices(number[k]);
      twice |= once & link_.touching[k];
      once |= link_.touching[k];
    });
    for_each_bit(twice, [&](unsigned e) {
      out.edges.push_back({number[link_.edges[e].from], number[link_.edges[e].to]});
    });
  }

 private:
  Directions lower(Vertex v) const { return gradient_.masks[v] & Masks::kLower; }
  Directions upper(Vertex v) const { return link_.all ^ lower(v); }
  unsigned descent(Vertex v) const { return link_.summaries[lower(v)] >> 4; }

  /// The edge between two lower neighbours of `v`, as seen from its own top.
  MORSE_SANDWICH_INLINE LowerEdge link_edge(Vertex v, unsigned a, unsigned b) const {
    if (has_far_neighbours(v)) [[unlikely]]
      return far_link_edge(root(v, 0), a, b,
                           [this](Vertex u, unsigned k) { return lower(u) >> k & 1; });
    const Vertex from = v + lattice_.offsets[a], to = v + lattice_.offsets[b];
    const std::uint32_t forth = link_.direction[a][b], back = link_.direction[b][a];
    prefetch(&gradient_.masks[to]);
    const bool is_down = lower(from) >> forth & 1;
    return {choose(is_down, from, to), choose(is_down, forth, back)};
  }

  /// Hands over edges of the lower link of `v`, each as seen from its own top.
  template <class OnEdge>
  void emit(Vertex v, LinkEdges edges, OnEdge&& on_edge) const {
    for_each_bit(
        edges, [&](unsigned e) { on_edge(link_edge(v, link_.edges[e].from, link_.edges[e].to)); });
  }

  const LinkTable& link_;
};

}  // namespace morse_sandwich
