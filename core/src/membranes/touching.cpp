#include "membranes/touching.hpp"

#include <utility>

#include "membranes/shrink.hpp"
#include "support/bits.hpp"
#include "support/lists.hpp"

namespace morse_sandwich {
namespace {

using Step = Stencil::Step;

/// Which voxels touch.
class Touching {
 public:
  Touching(const Lattice& lattice, const Room& room) : lattice_(lattice), room_(room) {}

  /// The short way round a periodic axis.
  Step step(Vertex from, Vertex to) const {
    const Lattice::Index a = lattice_.index(from), b = lattice_.index(to);
    Step step;
    for (std::size_t i = 0; i < 3; ++i) {
      const std::int64_t along = std::int64_t{b[i]} - a[i], size = lattice_.size[i];
      const bool wraps = lattice_.periodic[i] && 2 * std::abs(along) > size;
      step[i] = int(!wraps ? along : along > 0 ? along - size : along + size);
    }
    return step;
  }

  static bool touch(const Step& a, const Step& b) {
    return (std::abs(a[0] - b[0]) < 2) & (std::abs(a[1] - b[1]) < 2) & (std::abs(a[2] - b[2]) < 2);
  }

  /// Gives each neighbour that is in the room and touches all of `others`, which are steps from
  /// `v`.
  template <class OnNeighbour>
  void neighbours(Vertex v, std::span<const Step> others, OnNeighbour&& on_neighbour) const {
    const Lattice::Index at = lattice_.index(v);
    for (unsigned k = 0; k < lattice_.stencil->size(); ++k) {
      const Step& step = lattice_.stencil->steps[k];
      if (!std::ranges::all_of(others, [&](const Step& other) { return touch(step, other); }))
        continue;
      if (const Vertex u = lattice_.neighbour(at, k); u != kNone && room_.holds(u)) on_neighbour(u);
    }
  }

  /// The first corner of the smallest edge, square or cube that has these three vertices.
  Vertex apex(Vertex a, Vertex b, Vertex c) const {
    const Step p = step(a, b), q = step(a, c);
    const Lattice::Index at = lattice_.index(a);
    Vertex first = a;
    for (int corner = 1; corner < 8; ++corner) {
      Step to;
      for (std::size_t i = 0; i < 3; ++i) to[i] = (corner >> i & 1) * (p[i] != 0 ? p[i] : q[i]);
      if (to != Step{})
        first = std::min(first, lattice_.neighbour(at, lattice_.stencil->find(to)), Pulling{room_});
    }
    return first;
  }

 private:
  const Lattice& lattice_;
  const Room& room_;
};

/// The chain in the triangulation of `Pulling`. Each edge goes by way of its apex.
Chain pulled(const Chain& chain, const Touching& touching, Pulse pulse) {
  std::vector<Face> faces;
  for (const Face& face : chain) {
    pulse();
    const Vertex top = touching.apex(face[0], face[1], face[2]);
    for (std::size_t i = 0; i < 3; ++i) {
      const Vertex a = face[i], b = face[(i + 1) % 3], middle = touching.apex(a, b, b);
      faces.insert(faces.end(), {{top, a, middle, kNone}, {top, middle, b, kNone}});
    }
  }
  return chain_of(std::move(faces));
}

/// Moves each vertex to the voxel that is nearest to its place in the film, as far as the corners
/// of each face go on touching.
Chain snapped(const Film& film, const Touching& touching, const Metric& metric, Pulse pulse) {
  const auto homes = film.mesh.vertices.keys();
  const Lists<std::uint32_t> adjacent(homes.size(), [&](auto&& add) {
    for (const Face& face : film.mesh.faces)
      for (std::size_t i = 0; i < 3; ++i)
        add(face[i], face[(i + 1) % 3]), add(face[i], face[(i + 2) % 3]);
  });
  std::vector<Vertex> voxels(homes.begin(), homes.end());
  std::vector<Vector> left = film.shifts;
  std::vector<Step> others;
  for (bool has_moved = true; std::exchange(has_moved, false);)
    for (std::uint32_t i = 0; i < voxels.size(); ++i) {
      if (film.is_on_rim[i]) continue;
      pulse();
      const Vertex v = voxels[i];
      const Vector wanted = left[i];
      others.clear();
      for (const std::uint32_t j : adjacent[i]) others.push_back(touching.step(v, voxels[j]));
      touching.neighbours(v, others, [&](Vertex u) {
        const Vector rest = wanted - metric.step(metric.position(v), metric.position(u));
        if (dot(rest, rest) < 0.999 * dot(left[i], left[i]))
          voxels[i] = u, left[i] = rest, has_moved = true;
      });
    }
  std::vector<Face> faces;
  for (const Face& f : film.mesh.faces)
    faces.push_back({voxels[f[0]], voxels[f[1]], voxels[f[2]], kNone});
  return chain_of(std::move(faces));
}

/// Local descent. Adding the boundaries of tetrahedra keeps the chain's boundary. The moves are one
/// tetrahedron on a face, and the cone from a neighbour over all the faces round a vertex.
class Polisher {
 public:
  Polisher(const Chain& chain, const Touching& touching, const Metric& metric)
      : touching_(touching), metric_(metric) {
    for (const Face& face : chain) toggle(face);
  }

  Chain polished(Pulse pulse) {
    for (std::size_t next = 0; next < waiting_.size(); ++next, pulse()) {
      const std::uint32_t i = waiting_[next];
      is_waiting_[i] = false;
      const std::vector<Face> star = stars_[i];
      if (star.empty() || try_cones(number_.keys()[i], star)) continue;
      for (const Face& face : star)
        if (face[0] == number_.keys()[i] && try_cones(face[0], std::span(&face, 1))) break;
    }
    Chain chain;
    for (std::uint32_t i = 0; i < stars_.size(); ++i)
      for (const Face& face : stars_[i])
        if (face[0] == number_.keys()[i]) chain.push_back(face);
    return chain;
  }

 private:
  /// `faces` all have the vertex `v`. True if some cone over them has lowered the area.
  bool try_cones(Vertex v, std::span<const Face> faces) {
    steps_.clear(), outline_.clear();
    for (const Face& face : faces)
      for (std::size_t i = 0; i < 3; ++i) outline_.push_back(key_of(face[i], face[(i + 1) % 3]));
    cancel_pairs(outline_);
    for (const std::uint64_t edge : outline_)
      for (const Vertex end : {Vertex(edge >> 32), Vertex(edge)})
        steps_.push_back(touching_.step(v, end));

    double old_area = 0;
    for (const Face& face : faces) old_area += area_of(face, metric_);
    double least = old_area * (1 - 1e-9);
    std::vector<Face> cone, best;
    bool is_better = false;
    touching_.neighbours(v, steps_, [&](Vertex apex) {
      double area = 0;
      cone.clear();
      for (const std::uint64_t edge : outline_) {
        Face face{apex, Vertex(edge >> 32), Vertex(edge), kNone};
        if (apex == face[1] || apex == face[2]) continue;
        make_canonical(face);
        cone.push_back(face);
        const bool cancels = has(face) && !std::ranges::count(faces, face);
        area += cancels ? -area_of(face, metric_) : area_of(face, metric_);
      }
      if (area < least) least = area, best = cone, is_better = true;
    });
    if (!is_better) return false;
    for (const Face& face : faces) toggle(face);
    for (const Face& face : best) toggle(face);
    return true;
  }

  bool has(const Face& face) const {
    const std::uint32_t i = number_.find(face[0]);
    return i != kNone && std::ranges::count(stars_[i], face);
  }

  void toggle(const Face& face) {
    for (const Vertex v : std::span(face).first(3)) {
      const std::uint32_t i = number_(v);
      if (i == stars_.size()) stars_.emplace_back(), is_waiting_.push_back(false);
      if (!std::erase(stars_[i], face)) stars_[i].push_back(face);
      if (!is_waiting_[i]) is_waiting_[i] = true, waiting_.push_back(i);
    }
  }

  const Touching& touching_;
  const Metric& metric_;
  Numbering<Vertex> number_;
  std::vector<std::vector<Face>> stars_;
  std::vector<bool> is_waiting_;
  std::vector<std::uint32_t> waiting_;
  std::vector<std::uint64_t> outline_;
  std::vector<Step> steps_;
};

}  // namespace

void shrink_among_touching(Chain& chain, std::span<const Edge> rim,
                           std::span<const Vector> rim_shifts, const Lattice& lattice,
                           const Volume* volume, const Room& room, const Metric& metric,
                           Budget budget, Team& team) {
  const Touching touching(lattice, room);
  const Pulse pulse(team);
  const auto polished = [&](const Chain& rough) {
    return Polisher(rough, touching, metric).polished(pulse);
  };
  const auto keep_if_less = [&](Chain other) {
    const double gain = 1 - area_of(other, metric) / area_of(chain, metric);
    if (gain > 0) chain = std::move(other);
    return gain;
  };
  Chain cut = pulled(chain, touching, pulse);
  if (volume) shrink(cut, *volume, room, metric, budget, team);
  for (const auto [a, b] : rim) cut.push_back({a, touching.apex(a, b, b), b, kNone});
  keep_if_less(polished(chain_of(std::move(cut))));
  for (double gain = 1; volume && gain > 0.01;) {
    Film film(chain, rim, rim_shifts);
    film.relax(*volume, room, metric, team);
    gain = keep_if_less(polished(snapped(film, touching, metric, pulse)));
  }
}

}  // namespace morse_sandwich
