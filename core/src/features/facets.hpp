// TopSimplices lists the simplices of a mesh's highest dimension, and finds those that share each
// facet.
#pragma once

#include <algorithm>

#include "mesh/rows.hpp"
#include "morse_sandwich/sandwich.hpp"
#include "support/lists.hpp"

namespace morse_sandwich {

/// Distinct vertices by ascending id, and then kNone.
using Simplex = std::array<Vertex, 4>;

template <class OnSimplex>
void for_each_simplex(std::span<const Simplices> mesh, std::size_t vertices, Team& team,
                      OnSimplex&& on_simplex) {
  for_each_row(mesh, vertices, team, [&](Simplex simplex) {
    std::ranges::sort(simplex);
    std::ranges::fill(std::ranges::unique(simplex), kNone);
    on_simplex(simplex, std::size_t(4 - std::ranges::count(simplex, kNone)));
  });
}

struct TopSimplices {
  /// Facet f is simplex f / 4 less its corner f % 4.
  using Facet = std::uint32_t;

  /// With a field, only those whose vertices are all present.
  TopSimplices(std::span<const Simplices> mesh, std::size_t vertex_count, const Field* field,
               Team& team)
      : vertices(vertex_count) {
    for_each_simplex(mesh, vertices, team, [&](const Simplex& simplex, std::size_t size) {
      if (size > corners) corners = size, cells.clear();
      const auto is_present = [&](Vertex v) { return !field || v == kNone || field->present(v); };
      if (size == corners && std::ranges::all_of(simplex, is_present)) cells.push_back(simplex);
    });
    if (cells.size() >= kNone / 4)
      throw std::invalid_argument("regions need fewer than 2^30 simplices");
  }

  Simplex facet(Facet f) const {
    Simplex rest = cells[f / 4];
    std::copy(rest.begin() + f % 4 + 1, rest.end(), rest.begin() + f % 4);
    rest[3] = kNone;
    return rest;
  }

  /// Calls `on_shared(facets)` with each list of facets that are the same.
  template <class OnShared>
  void match_facets(Team& team, OnShared&& on_shared) const {
    if (corners < 2) return;
    const ListsByVertex by_first(vertices, [&](auto&& add) {
      for (Facet c = 0; c < cells.size(); ++c)
        for (Facet i = 0; i < corners; ++i) add(cells[c][i == 0], 4 * c + i);
    });
    std::vector<std::pair<std::uint64_t, Facet>> sorted;
    std::vector<Facet> same;
    Pulse pulse(team);
    for (Vertex v = 0; v < vertices; ++v, pulse(), sorted.clear()) {
      for (const Facet f : by_first[v]) {
        const Simplex rest = facet(f);
        sorted.emplace_back(std::uint64_t{rest[1]} << 32 | rest[2], f);
      }
      std::ranges::sort(sorted);
      for (std::size_t i = 0; i < sorted.size(); ++i) {
        same.push_back(sorted[i].second);
        if (i + 1 == sorted.size() || sorted[i + 1].first != sorted[i].first)
          on_shared(same), same.clear();
      }
    }
  }

  std::size_t vertices, corners = 0;
  Buffer<Simplex> cells;
};

}  // namespace morse_sandwich
