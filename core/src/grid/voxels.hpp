// Voxels is the base class of every kind of grid. It has the vertices, their neighbours and the
// holes, which need no table.
#pragma once

#include "grid/holes.hpp"
#include "grid/lower_masks.hpp"
#include "pairing/domain.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {

/// Nothing is stored but one mask per vertex. A slot is a direction.
template <class Mask>
class Voxels {
 public:
  using Masks = LowerMasks<Mask>;
  static constexpr bool kRowsByDeath = true;

  Voxels(const Lattice& lattice, const Field& field, Team& team,
         const typename Masks::Recode& recode = {})
      : field_(field),
        lattice_(lattice),
        gradient_(lattice_, field, team, recode),
        holes_(lattice_, gradient_, team) {}

  const Field& field() const { return field_; }
  const Lattice& lattice() const { return lattice_; }
  int dimension() const { return lattice_.dimension; }
  bool is_whole() const { return gradient_.removed == 0; }
  bool contractible() const { return !lattice_.any_periodic && is_whole(); }
  bool is_reversible() const { return dimension() == 3 && is_whole(); }
  std::size_t nan_count() const { return gradient_.nans; }
  Vertex last_vertex() const { return gradient_.last; }

  MORSE_SANDWICH_INLINE Vertex lower_neighbour(LowerEdge edge) const {
    if (lattice_.any_periodic && on_border(edge.top)) [[unlikely]]
      return border_neighbour(edge.top, edge.slot);
    return edge.top + lattice_.offsets[edge.slot];
  }

  // The dual walks on vertices: those above a level stand for the complement of the sublevel set.

  bool has_dual() const { return dimension() >= 2; }
  std::size_t dual_size() const { return field_.size; }
  std::uint32_t hole_count() const { return holes_.count(); }
  std::uint32_t hole(Vertex v) const { return removed(v) ? holes_.of(v) : kNone; }
  CriticalCell maximum(Vertex v) const { return {v, 0}; }

  template <class OnNeighbour>
  void neighbours(Vertex v, OnNeighbour&& on_neighbour) const {
    const bool is_plain = gradient_.removed == 0 && !on_border(v);
    for_each_bit(lattice_.stencil->edges, [&](unsigned k) {
      const Vertex u = is_plain ? v + lattice_.offsets[k] : neighbour(v, k);
      if (is_plain || (u != kNone && !removed(u))) on_neighbour(u);
    });
  }

 protected:
  bool on_border(Vertex v) const { return gradient_.masks[v] & Masks::kBorder; }
  bool removed(Vertex v) const { return gradient_.masks[v] == Masks::kRemoved; }

  Vertex neighbour(Vertex v, unsigned k) const {
    return on_border(v) ? border_neighbour(v, k) : v + lattice_.offsets[k];
  }

  MORSE_SANDWICH_NOINLINE MORSE_SANDWICH_PURE Vertex border_neighbour(Vertex v, unsigned k) const {
    return lattice_.neighbour(lattice_.index(v), k);
  }

  /// Whether a lower neighbour may be elsewhere than at its offset: across a seam, or outside.
  bool has_far_neighbours(Vertex v) const { return has_far_neighbours_ && on_border(v); }

  /// An edge in the lower link of such a vertex, between its neighbours in directions `a` and `b`.
  /// All the outside is one vertex, so an edge there is nothing: it gives `descent` instead.
  template <class IsLower>
  MORSE_SANDWICH_NOINLINE LowerEdge far_link_edge(LowerEdge descent, unsigned a, unsigned b,
                                                  IsLower is_lower) const {
    const Vertex from = border_neighbour(descent.top, a), to = border_neighbour(descent.top, b);
    if (from == to) return descent;
    const unsigned forth = lattice_.stencil->between[a][b];
    if (from != kNone && is_lower(from, forth)) return {from, forth};
    return {to, lattice_.stencil->opposite(forth)};
  }

  unsigned direction_to(Vertex from, Vertex to) const {
    unsigned k = 0;
    while (neighbour(from, k) != to) ++k;
    return k;
  }

  /// The neighbours in the sublevel set, which are written to `found` by direction.
  Directions neighbours_up_to(Vertex v, Level level, Vertex* found) const {
    Directions directions = 0;
    for (unsigned k = 0; k < lattice_.stencil->size(); ++k) {
      const Vertex u = found[k] = neighbour(v, k);
      if (u != kNone && !removed(u) && level.holds(field_, u)) directions |= 1u << k;
    }
    return directions;
  }

  /// A step down in the direction that `pick(vertex, mask)` gives. It holds all that it reads by
  /// value, so that a loop keeps that in registers.
  template <class Pick>
  auto stepping(Pick pick) const {
    const unsigned seam = lattice_.any_periodic ? Masks::kBorder : 0;
    return [=, this, masks = gradient_.masks.data(), offsets = lattice_.offsets](Vertex v) {
      const unsigned mask = masks[v], k = unsigned(pick(v, mask));
      if (mask & seam) [[unlikely]]
        return border_neighbour(v, k);
      return mask == Masks::kRemoved ? v : v + offsets[k];
    };
  }

  Field field_;
  Lattice lattice_;
  Masks gradient_;
  Holes holes_;
  bool has_far_neighbours_ = lattice_.any_periodic || lattice_.is_outside_lower;
};

}  // namespace morse_sandwich
