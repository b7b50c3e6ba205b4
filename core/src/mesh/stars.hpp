// Whole stars of a mesh. The pairing looks only downwards; cycles need to look up too.
#pragma once

#include <numeric>

#include "mesh/mesh.hpp"

namespace morse_sandwich {

class MeshStars {
 public:
  MeshStars(const Mesh& mesh, Team& team) : mesh_(mesh), starts_(mesh.field().size + 2, 0) {
    Pulse pulse(team);
    const auto for_each_edge = [&](auto&& f) {
      for (Vertex v = 0; v < mesh.field().size; ++v, pulse())
        for (const Vertex u : below(v)) f(v, std::size_t{u});
    };
    for_each_edge([&](Vertex, std::size_t u) { ++starts_[u + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    above_.resize(starts_.back());
    for_each_edge([&](Vertex v, std::size_t u) { above_[starts_[u + 1]++] = v; });
  }

  template <class OnNeighbour>
  void neighbours(Vertex v, OnNeighbour&& on_neighbour) const {
    for (const Vertex u : below(v)) on_neighbour(u);
    for (std::size_t i = starts_[v]; i < starts_[v + 1]; ++i) on_neighbour(above_[i]);
  }

  /// The part of the link that is in the sublevel set at `level`. An edge may come more than once.
  void link(Vertex v, Vertex level, Link& out) const {
    const CellTable& table = mesh_.table_;
    out.vertices.clear();
    out.edges.clear();
    for (const CellId c : table.around(v)) {
      std::array<std::uint32_t, 4> others;
      std::size_t count = 0;
      for (const Vertex u : table.cells[c]) {
        if (u == kNone || u == v || table.ranks[u] > table.ranks[level]) continue;
        others[count] = out.vertices(u);
        for (std::size_t i = 0; i < count; ++i) out.edges.push_back({others[i], others[count]});
        ++count;
      }
    }
  }

 private:
  LowerStar::Words below(Vertex v) const {
    return mesh_.stars_[v] ? mesh_.star(v)[LowerStar::kNeighbours] : LowerStar::Words();
  }

  const Mesh& mesh_;
  Buffer<std::size_t> starts_;
  Buffer<Vertex> above_;
};

inline MeshStars Mesh::stars(Team& team) const { return MeshStars(*this, team); }

}  // namespace morse_sandwich
