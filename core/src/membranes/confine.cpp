// Moving each vertex to the nearest vertex in a box maps each 2-cell to a 2-cell, or flattens it,
// with any connectivity. So it maps a chain to a chain. The box grows until that chain uses only
// vertices that the membrane may use.
#include "membranes/confine.hpp"

namespace morse_sandwich {

void confine(Chain& chain, std::span<const Edge> rim, Vertex death, const Lattice& lattice,
             const Room& room, Team& team) {
  Lattice::Index low = lattice.index(death), high = low;
  for (const Edge& edge : rim)
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Vertex i = lattice.index(edge[0])[axis];
      low[axis] = std::min(low[axis], i), high[axis] = std::max(high[axis], i);
    }
  const NumberedChain numbered(chain);
  std::vector<Vertex> moved;
  for (std::int64_t margin = 0;; margin = 2 * margin + 1) {
    team.check();
    moved.clear();
    for (const Vertex v : numbered.vertices.keys()) {
      Lattice::Index at = lattice.index(v);
      for (std::size_t axis = 0; axis < 3; ++axis)
        if (!lattice.periodic[axis])
          at[axis] =
              Vertex(std::clamp<std::int64_t>(at[axis], low[axis] - margin, high[axis] + margin));
      moved.push_back(lattice.vertex(at));
    }
    if (std::ranges::equal(moved, numbered.vertices.keys())) return;

    std::vector<Face> faces = numbered.faces;
    for (Face& face : faces)
      for (Vertex& corner : std::span(face).first(width_of(face))) corner = moved[corner];
    Chain folded = chain_of(std::move(faces));
    if (std::ranges::all_of(folded, [&](const Face& face) { return room.holds(face); })) {
      chain = std::move(folded);
      return;
    }
  }
}

}  // namespace morse_sandwich
