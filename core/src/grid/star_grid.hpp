// In a StarGrid, each vertex stores the number of its row in a StarTable. The stages that pair
// cells use it for cubical grids and for blocks.
#pragma once

#include <cassert>

#include "grid/star_table.hpp"
#include "grid/voxels.hpp"

namespace morse_sandwich {

/// The 2-cells are triangles if `kAcross` is 1, and squares if it is 2.
///
/// A vertex's code has its row in the low 16 bits. Above them is a bit for each of the first half
/// of the directions, set if that neighbour is lower. The rest of those bits are the neighbours'
/// own.
template <std::size_t kAcross>
class StarGrid : public Voxels<std::uint32_t> {
 public:
  static constexpr std::size_t kSidesAcross = kAcross;

  /// `row_of(vertex, mask)` gives the row of a vertex that is not removed.
  template <class RowOf>
  StarGrid(const Lattice& lattice, const Field& field, const StarTable& table, RowOf row_of,
           Team& team)
      : Voxels(lattice, field, team,
               [&](Vertex first, std::span<std::uint32_t> masks) {
                 recode(first, masks, (1u << lattice.stencil->half) - 1, row_of);
               }),
        stencil_(*lattice.stencil),
        stars_(table.stars.data()),
        critical_(table.critical.data()),
        pool_(table.pool.data()),
        summaries_(table.summaries.data()) {
    for (unsigned a = 0; a < stencil_.size(); ++a)
      for (unsigned b = 0; b < stencil_.size(); ++b) {
        const bool forth = stencil_.between[a][b] < stencil_.half;
        const auto from = std::uint8_t(forth ? a : b), to = std::uint8_t(forth ? b : a);
        spans_[a][b] = {from, to, stencil_.between[from][to], stencil_.between[to][from]};
        if (kAcross == 1) continue;
        const auto &p = stencil_.steps[a], &q = stencil_.steps[b];
        const unsigned corner = stencil_.find({p[0] + q[0], p[1] + q[1], p[2] + q[2]});
        corners_[a][b] = std::uint8_t(corner == Stencil::kNowhere ? a : corner);
      }
  }

  unsigned critical_dimensions(Vertex v) const { return summary(v).dimensions; }

  std::uint32_t critical_count(Vertex v, int p) const {
    return p == 1 ? cells(v).root_count() : p == 2 ? cells(v).boundary_count() : 1;
  }

  Vertex descend(Vertex v) const {
    const unsigned k = summary(v).descent;
    if (!lattice_.any_periodic) return v + lattice_.offsets[k];
    return k == Stencil::kNowhere ? v : lower_neighbour({v, k});
  }

  /// Component 0 of a vertex with no descent leads to the vertex itself.
  LowerEdge root(Vertex v, std::uint32_t component) const {
    return {v, component == 0 ? unsigned{summary(v).descent} : cells(v).root(component - 1)};
  }

  /// Calls `on_step(neighbour, direction)` for each lower neighbour.
  template <class OnStep>
  void lower_steps(Vertex v, OnStep&& on_step) const {
    if (removed(v)) return;
    for_each_bit(stencil_.edges, [&](unsigned k) {
      const Vertex u = neighbour(v, k);
      if (u != kNone && !removed(u) && is_lower(v, u, k)) on_step(u, k);
    });
  }

  template <class OnNeighbour>
  void lower_neighbours(Vertex v, OnNeighbour&& on_neighbour) const {
    lower_steps(v, [&](Vertex u, unsigned) { on_neighbour(u); });
  }

  LowerEdge edge(Vertex a, Vertex b) const {
    const unsigned k = direction_to(a, b);
    return is_lower(a, b, k) ? LowerEdge{a, k} : LowerEdge{b, stencil_.opposite(k)};
  }

  bool is_descent(LowerEdge edge) const { return edge.slot == summary(edge.top).descent; }

  std::uint32_t component(LowerEdge edge) const {
    const Star& star = star_of(edge.top);
    unsigned k = edge.slot;
    while (star.parents[k] != k) k = star.parents[k];
    if (k == star.descent) return 0;
    std::uint32_t i = 0;
    while (cells(edge.top).root(i) != k) ++i;
    return i + 1;
  }

  MORSE_SANDWICH_INLINE Sides<kAcross> other_sides(LowerEdge edge) const {
    const Star& star = star_of(edge.top);
    const unsigned parent = star.parents[edge.slot];
    return {parent, parent == star.descent, across(edge.top, edge.slot, parent)};
  }

  template <class OnEdge>
  void boundary(Vertex v, std::uint32_t i, OnEdge&& on_edge) const {
    for (const auto [a, b] : cells(v).boundary(i))
      on_edge(b == Stencil::kNowhere ? LowerEdge{v, a} : link_edge(v, a, b));
  }

  template <class OnEdge, class OnCritical>
  void reroute(Vertex v, std::vector<std::uint32_t>& slots, OnEdge&& on_edge,
               OnCritical&& on_critical) const {
    const Star& star = star_of(v);
    // Each slot stands for the link edge to its parent.
    Directions passed = 0, odd_roots = 0;
    for (unsigned k : slots) {
      for (; star.parents[k] != k; k = star.parents[k]) passed ^= 1u << k;
      odd_roots ^= 1u << k;
    }
    if (odd_roots & ~(1u << star.descent))
      for (std::uint32_t i = cells(v).root_count(); i-- > 0;)
        if (odd_roots >> cells(v).root(i) & 1) on_critical(i);
    for_each_bit(passed, [&](unsigned k) {
      for (const LowerEdge side : across(v, k, star.parents[k])) on_edge(side);
    });
  }

 protected:
  static constexpr std::uint32_t kRow = 0xFFFF;

  std::uint32_t row(Vertex v) const { return gradient_.masks[v] & kRow; }
  Summary summary(Vertex v) const { return summaries_[row(v)]; }
  PackedCritical cells(Vertex v) const { return {critical_[row(v)], pool_}; }

  /// The fourth corner of the square on two directions.
  unsigned corner(unsigned a, unsigned b) const { return corners_[a][b]; }

  const Stencil& stencil_;
  const Star* stars_;
  const PackedCritical::Header* critical_;
  const Critical::Span* pool_;
  const Summary* summaries_;

 private:
  template <class RowOf>
  static void recode(Vertex v, std::span<std::uint32_t> masks, Directions forward, RowOf row_of) {
    for (std::uint32_t& mask : masks) {
      const std::uint32_t code =
          row_of(v++, mask) | (mask & forward) << 16 | (mask & Masks::kBorder);
      mask = mask == Masks::kRemoved ? mask : code;
    }
  }

  const Star& star_of(Vertex v) const { return stars_[row(v)]; }

  /// Whether `u`, which is in direction `k`, is lower than `v`.
  bool is_lower(Vertex v, Vertex u, unsigned k) const {
    if (k < stencil_.half) return gradient_.masks[v] >> (16 + k) & 1;
    return !(gradient_.masks[u] >> (16 + k - stencil_.half) & 1);
  }

  MORSE_SANDWICH_INLINE std::array<LowerEdge, kAcross> across(Vertex v, unsigned a,
                                                              unsigned b) const {
    if constexpr (kAcross == 1)
      return {link_edge(v, a, b)};
    else
      return {link_edge(v, a, corner(a, b)), link_edge(v, b, corner(a, b))};
  }

  /// The edge between two lower neighbours of `v`, as seen from its own top.
  MORSE_SANDWICH_INLINE LowerEdge link_edge(Vertex v, unsigned a, unsigned b) const {
    const Span span = spans_[a][b];
    if (has_far_neighbours(v)) [[unlikely]]
      return far_link_edge(root(v, 0), span.from, span.to, [this](Vertex u, unsigned k) {
        return gradient_.masks[u] >> 16 >> k & 1;
      });
    const Vertex from = v + lattice_.offsets[span.from], to = v + lattice_.offsets[span.to];
    prefetch(&gradient_.masks[to]);
    const bool is_down = gradient_.masks[from] >> 16 >> span.forth & 1;
    return {choose(is_down, from, to), choose(is_down, span.forth, span.back)};
  }

  /// Two neighbours, in the order in which the step between them is in the first half.
  struct Span {
    std::uint8_t from, to, forth, back;
  };
  std::array<std::array<Span, 32>, Stencil::kMaxDirections> spans_{};
  std::array<std::array<std::uint8_t, 32>, Stencil::kMaxDirections> corners_{};
};

}  // namespace morse_sandwich
