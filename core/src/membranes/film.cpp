// Many staircases have the least area, and some are far from flat, so a vertex may have to move a
// long way. Each round lowers the Dirichlet energy with the cotangent weights of the present
// surface, which lowers the area and leaves the triangles' shapes (Pinkall and Polthier, 1993).
#include "membranes/film.hpp"

#include <utility>

#include "cycles/invariant.hpp"
#include "support/lists.hpp"

namespace morse_sandwich {
namespace {

template <class OnTriangle>
void for_each_triangle(const std::vector<Face>& faces, OnTriangle&& on_triangle) {
  for (const Face& face : faces) {
    on_triangle(std::array{face[0], face[1], face[2]});
    if (face[3] != kNone) on_triangle(std::array{face[0], face[2], face[3]});
  }
}

/// Keeps a moving point in the room, by following the vertex of the domain that is nearest to it.
class Tether {
 public:
  explicit Tether(Vertex vertex) : nearest_(vertex) {}

  /// Whether the point may go from one shift to another. One that met a wall rests there until it
  /// is pulled away, as points that slid along walls would let the faces between them cut through.
  bool allows(const Vector& from, const Vector& to, const Volume& volume, const Room& room,
              const Metric& metric, std::vector<Vertex>& neighbours) {
    if (dot(to - from, into_wall_) > 0) return false;
    into_wall_ = {};
    if (dot(to - checked_, to - checked_) < slack_) return true;

    Vertex nearest = nearest_;
    Vector away = to - nearest_shift_;
    double shortest = 0, longest = 0;
    for (Vertex v = kNone; v != nearest;) {
      v = nearest, shortest = INFINITY, longest = 0;
      const Vector from_v = away;
      const Metric::Point position = metric.position(v);
      neighbours.clear();
      volume.neighbours(v, neighbours);
      for (const Vertex u : neighbours) {
        const Vector step = metric.step(position, metric.position(u)), from_u = from_v - step;
        shortest = std::min(shortest, dot(step, step)),
        longest = std::max(longest, dot(step, step));
        if (dot(from_u, from_u) < 0.999 * dot(away, away)) nearest = u, away = from_u;
      }
    }
    if (!room.holds(nearest) || !(dot(away, away) <= longest)) {
      into_wall_ = to - from;
      return false;
    }
    nearest_ = nearest, nearest_shift_ = to - away, checked_ = to, slack_ = shortest / 9;
    return true;
  }

 private:
  Vertex nearest_;
  Vector nearest_shift_{}, checked_{}, into_wall_{};
  /// The square of the distance from `checked_` within which a move needs no check.
  double slack_ = 0;
};

}  // namespace

Film::Film(const Chain& chain, std::span<const Edge> rim, std::span<const Vector> rim_shifts)
    : mesh(chain), shifts(mesh.vertices.size()), is_on_rim(shifts.size()) {
  for (std::size_t e = 0; e < rim.size(); ++e) {
    const std::uint32_t i = mesh.vertices.find(rim[e][0]);
    require(i != kNone, "a membrane has the vertices of its cycle");
    shifts[i] = rim_shifts[e], is_on_rim[i] = true;
  }
}

void Film::relax(const Volume& volume, const Room& room, const Metric& metric, Team& team) {
  constexpr int kSweeps = 8, kFreeSweeps = 3, kMostRounds = 200;
  constexpr double kLeastGain = 0.001, kOverRelaxation = 1.6;
  // A sliver would otherwise hold its corners still, or drive them apart.
  constexpr double kLeastCotangent = 0, kMostCotangent = 20;
  const auto vertices = mesh.vertices.keys();

  // Steps between vertices serve across a periodic seam too, where positions would not.
  struct Spring {
    std::uint32_t from, to;
    Vector step;
    double weight;
  };
  std::vector<Spring> springs;
  Numbering<std::uint64_t> numbers;
  std::vector<std::array<std::uint32_t, 3>> triangles;  // as springs
  for_each_triangle(mesh.faces, [&](std::array<std::uint32_t, 3> c) {
    std::ranges::sort(c);
    const auto spring = [&](std::uint32_t a, std::uint32_t b) {
      const std::uint32_t number = numbers(key_of(a, b));
      if (number == springs.size())
        springs.push_back(
            {a, b, metric.step(metric.position(vertices[a]), metric.position(vertices[b])), 0});
      return number;
    };
    triangles.push_back({spring(c[0], c[1]), spring(c[0], c[2]), spring(c[1], c[2])});
  });
  const Lists<std::array<std::uint32_t, 2>> pulls(vertices.size(), [&](auto&& add) {
    for (std::uint32_t s = 0; s < springs.size(); ++s)
      add(springs[s].from, {s, springs[s].to}), add(springs[s].to, {s, springs[s].from});
  });

  std::vector<Tether> tethers(vertices.begin(), vertices.end());
  std::vector<Vertex> neighbours;
  std::vector<Vector> rest(vertices.size());
  std::vector<double> totals(vertices.size());
  Pulse pulse(team);
  const auto sweep = [&](double share, bool is_tethered) {
    for (std::uint32_t i = 0; i < vertices.size(); ++i) {
      pulse();
      if (is_on_rim[i] || !(totals[i] > 0)) continue;
      Vector sum = rest[i];
      for (const auto [s, other] : pulls[i]) sum = sum + springs[s].weight * shifts[other];
      const Vector to = shifts[i] + share * (1 / totals[i] * sum - shifts[i]);
      if (!is_tethered || tethers[i].allows(shifts[i], to, volume, room, metric, neighbours))
        shifts[i] = to;
    }
  };

  double before = INFINITY;
  for (int round = 0; round < kMostRounds; ++round) {
    // The first weights are those of the staircase, as the moved rim may have folded some faces.
    const auto side = [&](std::uint32_t s) {
      const Spring& spring = springs[s];
      return round == 0 ? spring.step : spring.step + shifts[spring.to] - shifts[spring.from];
    };
    for (Spring& spring : springs) spring.weight = 0;
    double twice_area = 0;
    for (const auto [ab, ac, bc] : triangles) {
      const Vector u = side(ab), v = side(ac), w = side(bc);
      const double twice = norm(cross(u, v));
      if (!(twice > 0 && std::isfinite(twice))) continue;
      twice_area += twice;
      springs[bc].weight += dot(u, v) / twice;
      springs[ac].weight -= dot(u, w) / twice;
      springs[ab].weight += dot(v, w) / twice;
    }

    std::ranges::fill(rest, Vector{});
    std::ranges::fill(totals, 0);
    for (Spring& spring : springs) {
      spring.weight = std::clamp(spring.weight, kLeastCotangent, kMostCotangent);
      if (!(spring.weight > 0)) continue;
      rest[spring.from] = rest[spring.from] + spring.weight * spring.step;
      rest[spring.to] = rest[spring.to] - spring.weight * spring.step;
      totals[spring.from] += spring.weight, totals[spring.to] += spring.weight;
    }
    if (round > 1 && !(twice_area < (1 - kLeastGain) * before)) break;
    before = twice_area;
    for (int i = 1; i <= kSweeps; ++i) sweep(i < kSweeps ? kOverRelaxation : 1, true);
  }
  // Where the film rests on a wall, it still has that wall's steps.
  for (int i = 0; i < kFreeSweeps; ++i) sweep(0.5, false);
}

double Film::area(const Metric& metric) const {
  const auto position = [&](std::uint32_t i) { return metric.position(mesh.vertices.keys()[i]); };
  double twice = 0;
  for_each_triangle(mesh.faces, [&](std::array<std::uint32_t, 3> c) {
    const auto side = [&](std::uint32_t i) {
      return metric.step(position(c[0]), position(i)) + shifts[i] - shifts[c[0]];
    };
    twice += norm(cross(side(c[1]), side(c[2])));
  });
  return twice / 2;
}

}  // namespace morse_sandwich
