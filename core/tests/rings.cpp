// Rings, membranes and the signed distance, against their definitions.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <set>

#include "checks.hpp"
#include "morse_sandwich/signed_distance.hpp"

namespace morse_sandwich {
namespace {

using Edges = std::set<std::pair<std::int64_t, std::int64_t>>;

void toggle(Edges& edges, std::int64_t a, std::int64_t b) {
  if (!edges.erase(std::minmax(a, b))) edges.insert(std::minmax(a, b));
}

/// The rings at half life. An infinite class has the last value as its death, and as its level.
template <class Value>
Cycles rings_of(const Sandwich& result, const Field& field, const Pairs& pairs, std::size_t first,
                std::span<const std::int64_t> classes, const Metric& metric, Team& team) {
  const auto* values = static_cast<const Value*>(field.values);
  std::vector<Value> levels;
  for (std::size_t row = first; row < first + classes.size(); ++row) {
    const Value birth = values[pairs.birth_vertex[row]], death = values[pairs.death_vertex[row]];
    levels.push_back(pairs.is_finite[row] ? (birth + death) / 2 : death);
  }
  Cycles rings = result.cycles({classes, CycleKind::ring, levels.data()}, metric, team);
  for (std::size_t i = 0; i < classes.size(); ++i)
    for (auto e = std::size_t(rings.offsets[i]); e < std::size_t(rings.offsets[i + 1]); ++e) {
      const Value value = values[rings.edges[e][0]];
      expect(field.superlevel ? value >= levels[i] : value <= levels[i], "a ring passes its level");
    }
  return rings;
}

}  // namespace

std::vector<std::int64_t> check_rings(const Sandwich& result, const Field& field,
                                      std::span<const Simplices> mesh, const Metric& metric,
                                      Team& team) {
  const Pairs pairs = result.pairs(team);
  const auto first = std::size_t(std::ranges::count(pairs.dimension, 0));
  std::vector<std::int64_t> classes(
      std::size_t(std::min<std::ptrdiff_t>(12, std::ranges::count(pairs.dimension, 1))));
  std::iota(classes.begin(), classes.end(), 0);
  const Cycles rings = (field.type == ValueType::f32
                            ? rings_of<float>
                            : rings_of<double>)(result, field, pairs, first, classes, metric, team);

  std::vector<std::int64_t> ids;
  for (const auto& edge : rings.edges) ids.insert(ids.end(), edge.begin(), edge.end());
  const std::vector<double> shifts(3 * rings.edges.size());
  const Membranes found =
      result.membranes({classes, rings.offsets, ids, shifts, mesh}, metric, team);
  for (std::size_t i = 0; i < classes.size(); ++i) {
    Edges rim;
    for (auto e = std::size_t(rings.offsets[i]); e < std::size_t(rings.offsets[i + 1]); ++e)
      toggle(rim, rings.edges[e][0], rings.edges[e][1]);
    expect(rim.size() >= 3, "a ring has too few edges");
    const auto vertex = [&](std::int64_t face, std::size_t corner) {
      const auto at = std::size_t(face) * found.width + corner % found.width;
      return found.vertices[std::size_t(found.vertex_offsets[i] + found.corners[at])];
    };
    bool has_death = false;
    for (auto face = found.face_offsets[i]; face < found.face_offsets[i + 1]; ++face)
      for (std::size_t corner = 0; corner < found.width; ++corner) {
        toggle(rim, vertex(face, corner), vertex(face, corner + 1));
        has_death |= vertex(face, corner) == pairs.death_vertex[first + i];
      }
    const bool is_finite = pairs.is_finite[first + i];
    expect(rim.empty() == is_finite, "a membrane's boundary is not its ring");
    expect(has_death == is_finite, "a membrane misses its death vertex");
  }
  ids.insert(ids.end(), found.corners.begin(), found.corners.end());
  ids.insert(ids.end(), found.vertices.begin(), found.vertices.end());
  return ids;
}

void check_signed_distance(unsigned seed) {
  std::mt19937 generator(seed);
  std::array<std::vector<double>, 3> ticks;
  std::array<RuledAxis, 3> axes;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (std::size_t n = 1 + generator() % 6; n > 0; --n)
      ticks[axis].push_back(ticks[axis].empty() ? 0
                                                : ticks[axis].back() + (generator() % 2 ? 1 : 2));
    const double period = generator() % 3 ? 0 : ticks[axis].back() + 1;
    axes[axis] = {ticks[axis], double(1 + generator() % 3), period};
  }
  const std::size_t nx = ticks[0].size(), ny = ticks[1].size(), share = generator() % 101;
  std::vector<std::uint8_t> solid(nx * ny * ticks[2].size());
  for (std::uint8_t& flag : solid) flag = generator() % 100 < share;

  Team team(3);
  const Buffer<double> found = signed_distance(solid, axes, team);
  const auto place = [&](std::size_t v) { return std::array{v % nx, v / nx % ny, v / nx / ny}; };
  for (std::size_t v = 0; v < solid.size(); ++v) {
    double least = INFINITY;
    for (std::size_t u = 0; u < solid.size(); ++u) {
      double square = 0;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        double step = std::abs(ticks[axis][place(u)[axis]] - ticks[axis][place(v)[axis]]);
        if (axes[axis].period > 0) step = std::min(step, axes[axis].period - step);
        square += std::pow(step * axes[axis].unit, 2);
      }
      if (solid[u] != solid[v]) least = std::min(least, std::sqrt(square));
    }
    const double wanted = solid[v] ? -least : least;
    expect(found[v] == wanted || std::abs(found[v] - wanted) < 1e-12, "a signed distance is wrong");
  }
}

}  // namespace morse_sandwich
