// MeshStars gives the whole star of each vertex of a mesh. The pairing needs only lower stars, but
// cycles also need the higher neighbours.
#pragma once

#include "mesh/mesh.hpp"

namespace morse_sandwich {

class MeshStars {
 public:
  MeshStars(const Mesh& mesh, Team& team) : mesh_(mesh), table_(mesh.table_) {
    const auto edges = [&](auto&& add) {
      Pulse pulse(team);
      for (Vertex v = 0; v < mesh.field().size; ++v, pulse())
        if (!table_.around(v).empty())
          mesh.lower_neighbours(v, [&](Vertex u) {
            if (!mesh.links_->is_plain(u)) add(u, v);
          });
    };
    const auto cells = [&](auto&& add) {
      Pulse pulse(team);
      for (CellId c = 0; c < table_.cells.size(); ++c, pulse())
        if (table_.cells[c][0] != kNone) add(CellTable::lowest(table_.cells[c]), c);
    };
    team.run(2, [&](std::size_t task, unsigned) {
      task == 0 ? above_ = {mesh.field().size, edges} : cells_above_ = {mesh.field().size, cells};
    });
  }

  template <class OnNeighbour>
  void neighbours(Vertex v, OnNeighbour&& on_neighbour) const {
    if (mesh_.links_->is_plain(v)) {
      const PlainLink link = (*mesh_.links_)[v];
      for (unsigned k = 0; k < link.size(); ++k)
        if (const Vertex u = link.neighbour(k); table_.times[u] > 0) on_neighbour(u);
    } else {
      mesh_.lower_neighbours(v, on_neighbour);
      for (const Vertex u : above_[v]) on_neighbour(u);
    }
  }

  /// The part of the link that is in the sublevel set at `level`. An edge may come more than once.
  void link(Vertex v, Level level, Link& out) const {
    out.vertices.clear();
    out.edges.clear();
    if (mesh_.links_->is_plain(v)) return add_plain((*mesh_.links_)[v], level, out);
    const auto add_cell = [&](CellId c) {
      std::array<std::uint32_t, 4> others;
      std::size_t count = 0;
      for (const Vertex u : table_.cells[c]) {
        if (u == kNone || u == v || !level.holds(mesh_.field(), u)) continue;
        others[count] = out.vertices(u);
        for (std::size_t i = 0; i < count; ++i) out.edges.push_back({others[i], others[count]});
        ++count;
      }
    };
    std::ranges::for_each(table_.around(v), add_cell);
    std::ranges::for_each(cells_above_[v], add_cell);
  }

 private:
  void add_plain(const PlainLink& link, Level level, Link& out) const {
    std::array<std::uint32_t, PlainLink::kMaxSize> numbers;
    Neighbours taken = 0;
    for (unsigned k = 0; k < link.size(); ++k) {
      const Vertex u = link.neighbour(k);
      if (table_.times[u] == 0 || !level.holds(mesh_.field(), u)) continue;
      numbers[k] = out.vertices(u);
      for_each_bit(link.adjacent(k) & taken,
                   [&](unsigned j) { out.edges.push_back({numbers[j], numbers[k]}); });
      taken |= 1u << k;
    }
  }

  const Mesh& mesh_;
  const CellTable& table_;
  /// For the vertices whose links are not plain.
  ListsByVertex above_, cells_above_;
};

inline MeshStars Mesh::stars(Team& team) const { return MeshStars(*this, team); }

}  // namespace morse_sandwich
