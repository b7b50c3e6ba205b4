// This file makes a first membrane on any domain, from the 2-cells that homologous propagation
// crosses.
#pragma once

#include <map>

#include "cycles/generators.hpp"
#include "membranes/chain.hpp"

namespace morse_sandwich {

/// The critical edges whose killers' boundaries, with the cycle, propagate to nothing. The cycle is
/// one of the finite class that is born at `birth`.
template <Walkable D>
std::vector<Ordinal> filling_terms(std::span<const LowerEdge> cycle, Ordinal birth, const D& domain,
                                   const CriticalCells& edges, Generators<D>& generators) {
  // By killer. The cycle of each is made of those with earlier killers, so the last goes first.
  std::map<Ordinal, Ordinal, std::greater<>> waiting;
  const auto toggle = [&](Ordinal edge) {
    require(edges.killer[edge] < edges.killer[birth], "a cycle bounds at its class's death");
    if (!waiting.erase(edges.killer[edge])) waiting.emplace(edges.killer[edge], edge);
  };
  Front front(domain.field());
  for (const LowerEdge edge : cycle) front.add(edge);
  generators.add_killer(birth, front);
  for (Ordinal pivot; (pivot = generators.propagate(front)) != kNone;) {
    toggle(pivot);
    front.add(generators.boundary(pivot));
  }
  std::vector<Ordinal> terms{birth};
  while (!waiting.empty()) {
    terms.push_back(waiting.extract(waiting.begin()).mapped());
    std::ranges::for_each(generators.terms(terms.back()), toggle);
  }
  return terms;
}

/// The 2-cells that join `v` to a cycle of edges in its lower link.
template <Walkable D>
void add_cone(Vertex v, std::vector<Edge> outline, const D& domain, std::vector<Face>& faces) {
  if constexpr (D::kSidesAcross == 1) {
    for (const auto [a, b] : outline) faces.push_back({v, a, b, kNone});
  } else {
    // A square has two edges in the link. They meet at the corner that is no neighbour of `v`.
    domain.lower_neighbours(v, [&](Vertex u) {
      for (Edge& edge : outline)
        if (edge[0] == u) std::swap(edge[0], edge[1]);
    });
    std::ranges::sort(outline);
    for (std::size_t i = 0; i + 1 < outline.size(); i += 2)
      faces.push_back({v, outline[i][1], outline[i][0], outline[i + 1][1]});
  }
}

/// A chain whose boundary is the cycle, and whose last vertex is the class's death vertex.
template <Walkable D>
Chain swept_chain(std::span<const Edge> cycle, Ordinal birth, const D& domain,
                  const CriticalCellsByDimension& critical, Generators<D>& generators,
                  Budget budget, Team& team) {
  std::vector<LowerEdge> rim;
  for (const auto [a, b] : cycle) rim.push_back(domain.edge(a, b));
  Front front(domain.field());
  for (const LowerEdge edge : rim) front.add(edge);

  std::vector<Face> faces;
  for (const Ordinal term : filling_terms(rim, birth, domain, critical[1], generators)) {
    const CriticalCell killer = critical[2].cell(critical[1].killer[term]);
    std::vector<Edge> outline;
    domain.boundary(killer.vertex, killer.index, [&](LowerEdge edge) {
      front.add(edge);
      outline.push_back({edge.top, domain.lower_neighbour(edge)});
    });
    add_cone(killer.vertex, std::move(outline), domain, faces);
  }

  Pulse pulse(team);
  std::vector<std::uint32_t> slots;
  while (!front.empty()) {
    pulse();
    const Vertex v = front.pop(slots);
    // Each edge moves along the forest of the lower link. The roots that they reach cancel.
    for (std::size_t i = 0; i < slots.size(); ++i)
      if (const auto parent = domain.other_sides({v, slots[i]}).parent; parent != slots[i])
        slots.push_back(parent);
    cancel_pairs(slots);
    for (const std::uint32_t slot : slots) {
      const auto sides = domain.other_sides({v, slot});
      require(sides.parent != slot, "a cycle and its fillings propagate to nothing");
      const Vertex a = domain.lower_neighbour({v, slot}),
                   b = domain.lower_neighbour({v, sides.parent});
      const LowerEdge first = sides.across[0];
      if constexpr (D::kSidesAcross == 1)
        faces.push_back({v, a, b, kNone});
      else
        faces.push_back({v, a, first.top == a ? domain.lower_neighbour(first) : first.top, b});
      for (const LowerEdge across : sides.across) front.add(across);
    }
    budget.require(faces.size(), kBytesPerFace);
  }
  return chain_of(std::move(faces));
}

}  // namespace morse_sandwich
