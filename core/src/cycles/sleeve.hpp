// A Sleeve is one step of tightening. It finds the shortest path that runs alongside a given path.
#pragma once

#include <utility>

#include "cycles/generators.hpp"
#include "support/vectors.hpp"

namespace morse_sandwich {

/// A vertex of a path, and whether the last step moved the path there.
struct Bead {
  Vertex vertex;
  bool moved;
};

inline std::vector<Bead> beads_of(const Loop& loop) {
  std::vector<Bead> beads;
  for (const Vertex v : loop) beads.push_back({v, false});
  return beads;
}

/// Appends the edges of a loop, unless it has shrunk to nothing.
inline void add_edges(const std::vector<Bead>& loop, std::vector<Edge>& edges) {
  for (std::size_t i = 0; loop.size() > 2 && i < loop.size(); ++i)
    edges.push_back({loop[i].vertex, loop[(i + 1) % loop.size()].vertex});
}

/// A straight line that the path is drawn to, near one of its vertices.
struct Guide {
  /// From that vertex to a point of the line, and the line's unit direction.
  Vector offset, tangent;
  /// An edge at distance d from the line costs 1 + stiffness * d * d times its length.
  double stiffness;
};

/// The sleeve of a path is the stars of its vertices, taken in turn. Each move in it crosses a
/// 2-cell of the sublevel set, so the new path is homotopic to the old one there.
template <WholeStars Stars>
class Sleeve {
 public:
  Sleeve(const Stars& stars, const Metric& metric, Team& team)
      : stars_(stars), metric_(metric), team_(team), pulse_(team) {}

  /// Appends a path with the same ends to `out`, less its last vertex. True if it costs less.
  /// The cost is the length, unless there are guides, one for each edge of the path.
  bool shorten(std::span<const Bead> path, Level level, std::vector<Bead>& out,
               std::span<const Guide> guides = {}) {
    nodes_.clear();
    old_successor_.clear();
    entries_.assign(1, {path[0].vertex, kNone, 0});
    old_cost_ = 0;
    for (std::size_t i = 0; i + 1 < path.size(); ++i)
      cross_star(path[i].vertex, path[i + 1].vertex, level, guides.empty() ? nullptr : &guides[i]);

    const Node& end = entries_[0];
    if (!(end.cost < old_cost_)) {
      for (const Bead& bead : path.first(path.size() - 1)) out.push_back({bead.vertex, false});
      return false;
    }
    const std::size_t first = out.size();
    out.push_back({end.vertex, false});
    for (std::uint32_t i = end.previous; i != kNone; i = nodes_[i].previous) {
      if (nodes_[i].vertex == out.back().vertex) continue;
      const bool is_old_edge = old_successor_[i] == out.back().vertex;
      out.back().moved |= !is_old_edge;
      out.push_back({nodes_[i].vertex, !is_old_edge});
    }
    std::reverse(out.begin() + std::ptrdiff_t(first), out.end());
    out.pop_back();
    return true;
  }

 private:
  /// The old path's edges cost slightly less, so that it stays put wherever nothing is shorter.
  static constexpr double kDiscount = 1 - 1e-7;
  /// Any number of sweeps gives a valid path. A few reach round an ordinary link.
  static constexpr int kMaxSweeps = 3;

  struct Node {
    Vertex vertex;
    std::uint32_t previous;
    double cost;
  };

  /// Spreads the costs in `entries_` over the star of `centre`, and leaves there those of the
  /// vertices that it shares with the star of `next`, starting with `next`.
  void cross_star(Vertex centre, Vertex next, Level level, const Guide* guide) {
    stars_.link(centre, level, link_);
    link_.edges.size() > 1024 ? team_.check() : pulse_();
    const std::uint32_t hub = link_.vertices(centre), exit = link_.vertices(next);
    const auto base = std::uint32_t(nodes_.size());
    require(exit <= hub, "a path's next vertex is in the link of this one");
    if (base > kNone / 2) throw std::bad_alloc();
    nodes_.resize(base + hub + 1);
    positions_.resize(hub + 1);
    Node* const star = &nodes_[base];
    for (std::uint32_t i = 0; i <= hub; ++i) {
      star[i] = {link_.vertices.keys()[i], kNone, INFINITY};
      positions_[i] = metric_.position(star[i].vertex);
    }
    weights_.resize(hub + 1);
    for (std::uint32_t i = 0; guide && i <= hub; ++i) {
      // From here on the positions are steps from the hub, whose differences need no metric.
      positions_[i] = metric_.step(positions_[hub], positions_[i]);
      const Vector away = positions_[i] - guide->offset;
      const double along = dot(away, guide->tangent);
      weights_[i] = 1 + guide->stiffness * std::max(0.0, dot(away, away) - along * along);
    }
    const auto cost = [&](std::uint32_t a, std::uint32_t b) {
      if (!guide) return metric_.length(positions_[a], positions_[b]);
      return norm(positions_[a] - positions_[b]) * (weights_[a] + weights_[b]);
    };
    for (const Node& entry : entries_) {
      const std::uint32_t i = link_.vertices(entry.vertex);
      require(i <= hub, "two stars along a path share the vertices next to their edge");
      star[i] = entry;
    }
    old_successor_.resize(nodes_.size(), kNone);
    old_successor_[base + hub] = next;

    bool improved = true;
    const auto relax = [&](std::uint32_t from, std::uint32_t to, double length) {
      if (!(star[from].cost + length < star[to].cost)) return;
      star[to].cost = star[from].cost + length;
      star[to].previous = base + from;
      improved = true;
    };
    // The hub is an entry, and the earlier star has given it its best cost already.
    for (std::uint32_t i = 0; i < hub - link_.diagonals; ++i) {
      const double length = cost(hub, i);
      relax(hub, i, i == exit ? length * kDiscount : length);
      if (i == exit) old_cost_ += length * kDiscount;
    }
    lengths_.clear();
    for (const auto [a, b] : link_.edges) lengths_.push_back(cost(a, b));
    for (int sweep = 0; sweep < kMaxSweeps && std::exchange(improved, false); ++sweep)
      for (std::size_t e = 0; e < lengths_.size(); ++e) {
        const auto [a, b] = link_.edges[e];
        const bool forth = star[a].cost < star[b].cost;
        relax(forth ? a : b, forth ? b : a, lengths_[e]);
      }

    entries_.clear();
    const auto hand_on = [&](std::uint32_t i) {
      entries_.push_back({star[i].vertex, base + i, star[i].cost});
    };
    hand_on(exit);
    hand_on(hub);
    for (const auto [a, b] : link_.edges)
      if (a == exit || b == exit) {
        const std::uint32_t beside = a == exit ? b : a;
        hand_on(beside);
        if (beside < hub - link_.diagonals) continue;
        for (const auto [c, d] : link_.edges)  // The fourth corner of the square.
          if (d == beside && c != exit) hand_on(c);
      }
  }

  const Stars& stars_;
  const Metric& metric_;
  Team& team_;
  Pulse pulse_;
  Link link_;
  std::vector<Node> nodes_, entries_;
  /// By node: for the hub of a star, the next vertex of the old path.
  std::vector<Vertex> old_successor_;
  std::vector<Metric::Point> positions_;
  std::vector<double> weights_, lengths_;
  double old_cost_ = 0;
};

}  // namespace morse_sandwich
