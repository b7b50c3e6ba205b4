// These concepts state what each stage needs from a domain. A domain is a grid or a mesh, together
// with its discrete gradient.
//
// The gradient matches the cells of each lower star among themselves (Robins et al., 2011). Here is
// the star of a vertex v in 2D, whose neighbours a, b, c and e are lower, and x and y higher:
//
//        a --- b          The lower link has two components, a-b-c and e.
//       / \   / \         A forest spans it: b and e are roots, and b is the parent of a and c.
//      x --- v --- c
//       \   / \   /       v  is paired with vb, the edge to the first root: its descent.
//        e --- y          va is paired with vab, and vc with vbc: the 2-cell towards the parent.
//                         ve, the edge to a further root, is critical edge 0 of v.
//
// So an edge is named by its last vertex, its top, and by a slot in that vertex's lower link. The
// edge to the root of component i + 1 is critical edge i. A vertex with no lower link is a minimum.
#pragma once

#include <array>
#include <concepts>
#include <vector>

#include "morse_sandwich/field.hpp"
#include "morse_sandwich/metric.hpp"
#include "morse_sandwich/team.hpp"
#include "support/level.hpp"
#include "support/numbering.hpp"

namespace morse_sandwich {

struct LowerEdge {
  Vertex top;
  std::uint32_t slot;

  bool operator==(const LowerEdge&) const = default;
  /// Any order, to bring copies together.
  bool operator<(LowerEdge other) const {
    return std::bit_cast<std::uint64_t>(*this) < std::bit_cast<std::uint64_t>(other);
  }
};

/// The other sides of the 2-cell that an edge is paired with: the edge of the same top to slot
/// `parent`, and those that do not touch the top, which are one in a triangle and two in a square.
/// A root is its own parent, and its `across` means nothing.
template <std::size_t kAcross>
struct Sides {
  std::uint32_t parent;
  bool parent_is_descent;
  std::array<LowerEdge, kAcross> across;
};

/// One of the critical cells of some dimension in the lower star of `vertex`.
struct CriticalCell {
  Vertex vertex;
  std::uint32_t index;
};

/// The vertices that share a 2-cell or an edge with a vertex, and the edges among them in those
/// cells.
struct Link {
  Numbering<Vertex> vertices;
  /// So many of them, the last, lie across a square and have no edge to the vertex.
  std::uint32_t diagonals = 0;
  std::vector<std::array<std::uint32_t, 2>> edges;
};

/// For finding and sorting the critical cells.
template <class D>
concept Gradient = requires(const D domain, Vertex v, int p) {
  { domain.field() } -> std::same_as<const Field&>;
  { domain.dimension() } -> std::same_as<int>;
  // Bit p is set if the lower star has critical p-cells; only then may they be counted.
  { domain.critical_dimensions(v) } -> std::same_as<unsigned>;
  { domain.critical_count(v, p) } -> std::same_as<std::uint32_t>;
};

/// For the pairs of dimension 0: the way down from a critical edge to its two minima.
template <class D>
concept Descending = Gradient<D> && requires(const D domain, Vertex v, std::uint32_t component,
                                             LowerEdge edge, void (*on_vertex)(Vertex)) {
  // One step down the gradient; a minimum stays put.
  { domain.descend(v) } -> std::same_as<Vertex>;
  { domain.root(v, component) } -> std::same_as<LowerEdge>;
  { domain.lower_neighbour(edge) } -> std::same_as<Vertex>;
  // None for a vertex that is not in the domain.
  domain.lower_neighbours(v, on_vertex);
};

/// For the pairs of dimension d - 1: the way up from a critical (d-1)-cell, in the dual gradient.
/// A hole is a connected part of what is outside the domain, and acts as a maximum.
template <class D>
concept Ascending = Gradient<D> && requires(const D domain, Vertex v, std::uint32_t node,
                                            void (*on_side)(std::uint32_t, std::uint32_t)) {
  // The rest may be used only if this is true.
  { domain.has_dual() } -> std::same_as<bool>;
  { domain.dual_size() } -> std::same_as<std::size_t>;
  // Gives (i, node) for each node next to critical (d-1)-cell i of v, by ascending i.
  domain.sides(v, on_side);
  // It stays put at a maximum or in a hole. It gives kNone for hole 0.
  { domain.ascend(node) } -> std::same_as<std::uint32_t>;
  { domain.hole_count() } -> std::same_as<std::uint32_t>;
  { domain.hole(node) } -> std::same_as<std::uint32_t>;  // kNone at a maximum
  { domain.maximum(node) } -> std::same_as<CriticalCell>;
};

/// For the pairs of dimension 1: homologous propagation, which moves edges down the gradient.
template <class D>
concept Propagating =
    Gradient<D> && requires(const D domain, Vertex v, std::uint32_t i, LowerEdge edge,
                            std::vector<std::uint32_t> slots, void (*on_edge)(LowerEdge),
                            void (*on_critical)(std::uint32_t)) {
      { domain.is_descent(edge) } -> std::same_as<bool>;
      { domain.component(edge) } -> std::same_as<std::uint32_t>;
      { domain.other_sides(edge) } -> std::same_as<Sides<D::kSidesAcross>>;
      // A cycle in the lower link that is homologous to the boundary of critical 2-cell i.
      domain.boundary(v, i, on_edge);
      // Moves edges of v along the forest to its roots. Gives the link edges passed, and the
      // critical edges reached an odd number of times, last first. `slots` may be overwritten.
      domain.reroute(v, slots, on_edge, on_critical);
    };

/// For pairing dimension 1 from the other end. The reversed domain has the reversed order, which
/// starts with the outside. Its critical edge i of a vertex is our critical triangle i there, and
/// the other way round.
template <class D>
concept Reversible = requires(const D domain, Team team) {
  { domain.is_reversible() } -> std::same_as<bool>;
  { domain.reversed(team) } -> Propagating;
};

/// For basins, which need every vertex to descend.
template <class D>
concept Draining = Descending<D> && requires(const D domain, Vertex v, LowerEdge edge) {
  { domain.last_vertex() } -> std::same_as<Vertex>;
  { domain.nan_count() } -> std::same_as<std::size_t>;
  { domain.edge(v, v) } -> std::same_as<LowerEdge>;
  { domain.component(edge) } -> std::same_as<std::uint32_t>;
  // A function that is cheap to copy, and takes one step down from a vertex. One that is not in
  // the domain stays put, and a minimum may give anything.
  { domain.any_descent()(v) } -> std::same_as<Vertex>;
};

/// Whole stars, where the stages above need only lower ones.
template <class S>
concept WholeStars = requires(const S stars, Vertex v, Link link, void (*on_vertex)(Vertex)) {
  stars.neighbours(v, on_vertex);
  // The part of the vertex's link that is in a sublevel set.
  stars.link(v, Level{}, link);
};

/// For cycles, which walk in any direction.
template <class D>
concept Walkable =
    Descending<D> && Propagating<D> && requires(const D domain, Vertex v, Team team) {
      { domain.edge(v, v) } -> std::same_as<LowerEdge>;
      requires WholeStars<std::remove_cvref_t<decltype(domain.stars(team))>>;
    };

/// For the whole method.
template <class D>
concept Domain = Walkable<D> && Ascending<D> && requires(const D domain) {
  { domain.last_vertex() } -> std::same_as<Vertex>;
  { domain.nan_count() } -> std::same_as<std::size_t>;
  // True only if it is known that the one infinite class is of dimension 0.
  { domain.contractible() } -> std::same_as<bool>;
  // True if no two critical cells of one lower star are ever a persistence pair.
  { D::kNoPairsWithinStars } -> std::convertible_to<bool>;
  { D::kRowsByDeath } -> std::convertible_to<bool>;
};

}  // namespace morse_sandwich
