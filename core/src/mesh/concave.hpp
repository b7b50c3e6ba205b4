// This file finds the simplices of a cell that are inverted, as some are when the cell is concave.
#pragma once

#include <map>

#include "morse_sandwich/subdivide.hpp"
#include "support/vectors.hpp"

namespace morse_sandwich {

/// Signs that orient the triangles of a closed surface alike. A file need not list a polyhedron's
/// faces so. Each simplex is an apex and then a triangle.
inline std::vector<double> coherent_signs(std::span<const std::array<Vertex, 4>> cones) {
  std::multimap<std::pair<Vertex, Vertex>, std::pair<std::size_t, bool>> by_edge;
  const auto each_edge = [&](std::size_t t, auto&& on_edge) {
    for (std::size_t i = 0; i < 3; ++i) {
      const Vertex a = cones[t][1 + i], b = cones[t][1 + (i + 1) % 3];
      on_edge(std::pair{std::min(a, b), std::max(a, b)}, a < b);
    }
  };
  for (std::size_t t = 0; t < cones.size(); ++t)
    each_edge(t, [&](auto edge, bool rises) { by_edge.insert({edge, {t, rises}}); });
  std::vector<double> signs(cones.size(), 0);
  for (std::size_t first = 0; first < cones.size(); ++first) {
    if (signs[first] != 0) continue;
    signs[first] = 1;
    for (std::vector<std::size_t> waiting{first}; !waiting.empty();) {
      const std::size_t t = waiting.back();
      waiting.pop_back();
      each_edge(t, [&](auto edge, bool rises) {
        if (by_edge.count(edge) != 2) return;
        for (auto [at, end] = by_edge.equal_range(edge); at != end; ++at)
          if (const auto [other, also_rises] = at->second; signs[other] == 0)
            signs[other] = rises == also_rises ? -signs[t] : signs[t], waiting.push_back(other);
      });
    }
  }
  return signs;
}

/// Adds the corners of one cell, if it is concave. Its simplices are cones from one apex, each over
/// a triangle of its surface; or for a polygon, over a triangle that starts at the apex.
inline void add_if_concave(std::span<const std::array<Vertex, 4>> cones, const Metric& metric,
                           std::size_t cell, std::vector<ConcaveCorner>& found) {
  const bool is_flat = std::ranges::all_of(cones, [](auto cone) { return cone[0] == cone[1]; });
  const auto side = [&](const auto& cone, std::size_t i) {
    return metric.position(cone[i]) - metric.position(cone[0]);
  };
  Vector normal{};
  for (const auto& cone : is_flat ? cones : cones.first(0))
    normal = normal + cross(side(cone, 2), side(cone, 3));
  const auto signed_measure = [&](const auto& cone) {
    const Vector base = cross(side(cone, 2), side(cone, 3));
    return is_flat ? std::copysign(norm(base), dot(base, normal)) / 2
                   : dot(base, side(cone, 1)) / 6;
  };
  std::vector<double> signs;
  double sum = 0, total = 0;
  const auto is_folded = [&] {
    sum = total = 0;
    for (std::size_t i = 0; i < cones.size(); ++i) {
      const double measure = signed_measure(cones[i]) * (signs.empty() ? 1 : signs[i]);
      sum += measure, total += std::abs(measure);
    }
    return total - std::abs(sum) > 1e-9 * total;
  };
  if (!is_folded()) return;
  signs = is_flat ? std::vector<double>(cones.size(), 1) : coherent_signs(cones);
  if (!is_folded()) return;

  const std::size_t corners = is_flat ? 3 : 4;
  std::map<Vertex, std::array<double, 2>> shares;
  for (std::size_t i = 0; i < cones.size(); ++i) {
    const double share = signed_measure(cones[i]) * signs[i] * (sum < 0 ? -1 : 1) / double(corners);
    for (const Vertex v : std::span(cones[i]).last(corners))
      shares[v][0] += std::abs(share), shares[v][1] += share;
  }
  for (const auto& [v, both] : shares)
    found.push_back({double(cell), double(v), double(corners), both[0], both[1]});
}

}  // namespace morse_sandwich
