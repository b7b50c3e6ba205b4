// What the pairing stages need from a grid or a mesh: a complex with its discrete gradient.
#pragma once

#include <array>
#include <concepts>
#include <vector>

#include "morse_sandwich/field.hpp"
#include "support/numbering.hpp"

namespace morse_sandwich {

/// An edge, named by its last vertex and by a slot in that vertex's lower link.
struct LowerEdge {
  Vertex top;
  std::uint32_t slot;

  bool operator==(const LowerEdge&) const = default;
  /// Any order, to bring copies together.
  bool operator<(LowerEdge other) const {
    return std::bit_cast<std::uint64_t>(*this) < std::bit_cast<std::uint64_t>(other);
  }
};

/// The other sides of the triangle that an edge is paired with: the edge of the same top to slot
/// `parent`, and one in the link. A root is its own parent, and has nothing `across`.
struct Sides {
  std::uint32_t parent;
  bool parent_is_descent;
  LowerEdge across;
};

/// One of the critical cells of some dimension in the lower star of `vertex`.
struct CriticalCell {
  Vertex vertex;
  std::uint32_t index;
};

/// The neighbours of a vertex, and the pairs of them that make a triangle with it.
struct Link {
  Numbering<Vertex> vertices;
  std::vector<std::array<std::uint32_t, 2>> edges;
};

/// The gradient spans each lower link with a forest. The edge to the root of component 0 is paired
/// with the vertex, and the edge to the root of component i + 1 is its critical edge i.
template <class D>
concept Domain =
    requires(const D domain, Vertex v, std::uint32_t i, int p, LowerEdge edge,
             std::vector<std::uint32_t> slots, void (*on_edge)(LowerEdge),
             void (*on_critical)(std::uint32_t), void (*on_side)(std::uint32_t, std::uint32_t)) {
      { domain.field() } -> std::same_as<const Field&>;
      { domain.dimension() } -> std::same_as<int>;
      { domain.last_vertex() } -> std::same_as<Vertex>;
      // True only if it is known that the one infinite class is of dimension 0.
      { domain.contractible() } -> std::same_as<bool>;
      // True if no two critical cells of one lower star can be paired.
      { D::kPerfectGradient } -> std::convertible_to<bool>;

      // Bit p is set if the lower star has critical p-cells; only then may they be counted.
      { domain.critical_dimensions(v) } -> std::same_as<unsigned>;
      { domain.critical_count(v, p) } -> std::same_as<std::uint32_t>;

      // One step down the gradient; a minimum stays put.
      { domain.descend(v) } -> std::same_as<Vertex>;
      { domain.is_descent(edge) } -> std::same_as<bool>;
      { domain.root(v, i) } -> std::same_as<LowerEdge>;
      { domain.component(edge) } -> std::same_as<std::uint32_t>;
      { domain.lower_neighbour(edge) } -> std::same_as<Vertex>;
      { domain.other_sides(edge) } -> std::same_as<Sides>;
      { domain.edge(v, v) } -> std::same_as<LowerEdge>;

      // A cycle in the lower link that is homologous to the boundary of critical triangle i.
      domain.boundary(v, i, on_edge);
      // Moves edges of v along the forest to its roots. Gives the link edges passed, and the
      // critical edges reached an odd number of times, last first. `slots` may be overwritten.
      domain.reroute(v, slots, on_edge, on_critical);

      // The dual gradient, on `dual_size` nodes. `sides` gives the nodes next to each critical
      // (d-1)-cell of v, in order. `ascend` stays put at a `maximum` or in a `hole`: a part of the
      // outside that a cycle bounds. kNone is hole 0.
      { domain.has_dual() } -> std::same_as<bool>;
      { domain.dual_size() } -> std::same_as<std::size_t>;
      domain.sides(v, on_side);
      { domain.ascend(i) } -> std::same_as<std::uint32_t>;
      { domain.hole_count() } -> std::same_as<std::uint32_t>;
      { domain.hole(i) } -> std::same_as<std::uint32_t>;  // kNone at a maximum
      { domain.maximum(i) } -> std::same_as<CriticalCell>;
    };

}  // namespace morse_sandwich
