// Shortening a cycle within its class, in the sublevel set at its birth.
#pragma once

#include <utility>

#include "cycles/generators.hpp"

namespace morse_sandwich {

/// Finds the shortest path in the sleeve of a path: the stars of its vertices, taken in turn. Each
/// move crosses a triangle of the sublevel set, so the new path is homotopic to the old one there.
template <class Stars>
class Sleeve {
 public:
  Sleeve(const Stars& stars, const Metric& metric, Team& team)
      : stars_(stars), metric_(metric), team_(team), pulse_(team) {}

  /// Appends a path with the same ends to `out`, less its last vertex. True if it is shorter.
  bool shorten(std::span<const Vertex> path, Vertex birth, Loop& out) {
    nodes_.clear();
    entries_.assign(1, {path[0], 0, kNone});
    double old_length = 0;
    for (std::size_t i = 0; i + 1 < path.size(); ++i) {
      cross_star(path[i], path[i + 1], birth);
      old_length += metric_.length(path[i], path[i + 1]);
    }
    const Node& end = *std::ranges::find(entries_, path.back(), &Node::vertex);
    if (!(end.distance < old_length * (1 - kTolerance))) {
      out.insert(out.end(), path.begin(), path.end() - 1);
      return false;
    }
    const std::size_t first = out.size();
    out.push_back(path.back());
    for (std::size_t i = end.previous; i != kNone; i = nodes_[i].previous)
      if (nodes_[i].vertex != out.back()) out.push_back(nodes_[i].vertex);
    std::reverse(out.begin() + std::ptrdiff_t(first), out.end());
    out.pop_back();
    return true;
  }

 private:
  static constexpr double kTolerance = 1e-9;
  /// Any number of sweeps gives a valid path. A few reach round an ordinary link.
  static constexpr int kMaxSweeps = 4;

  struct Node {
    Vertex vertex;
    double distance;
    std::size_t previous;
  };
  struct Arc {
    std::uint32_t a, b;
    double length;
  };

  /// Spreads the distances in `entries_` over the star of `centre`, and leaves there those of the
  /// vertices that it shares with the star of `next`.
  void cross_star(Vertex centre, Vertex next, Vertex birth) {
    stars_.link(centre, birth, link_);
    link_.edges.size() > 1024 ? team_.check() : pulse_();
    const std::uint32_t hub = link_.vertices(centre), exit = link_.vertices(next);
    const std::size_t base = nodes_.size();
    positions_.clear();
    for (const Vertex v : link_.vertices.keys()) {
      nodes_.push_back({v, INFINITY, kNone});
      positions_.push_back(metric_.position(v));
    }
    Node* const star = &nodes_[base];
    for (const Node& entry : entries_) {
      const std::uint32_t i = link_.vertices(entry.vertex);
      if (i >= positions_.size()) throw_field_changed();
      star[i] = entry;
    }

    arcs_.clear();
    const auto add_arc = [&](std::uint32_t a, std::uint32_t b) {
      arcs_.push_back({a, b, metric_.length(positions_[a], positions_[b])});
    };
    for (std::uint32_t i = 0; i < hub; ++i) add_arc(hub, i);
    for (const auto [a, b] : link_.edges) add_arc(a, b);

    bool improved = true;
    const auto relax = [&](std::uint32_t from, std::uint32_t to, double length) {
      if (!(star[from].distance + length < star[to].distance)) return;
      star[to].distance = star[from].distance + length;
      star[to].previous = base + from;
      improved = true;
    };
    for (int sweep = 0; sweep < kMaxSweeps && std::exchange(improved, false); ++sweep)
      for (const Arc& arc : arcs_) relax(arc.a, arc.b, arc.length), relax(arc.b, arc.a, arc.length);

    entries_.clear();
    const auto hand_on = [&](std::uint32_t i) {
      entries_.push_back({star[i].vertex, star[i].distance, base + i});
    };
    hand_on(hub);
    hand_on(exit);
    for (const auto [a, b] : link_.edges)
      if (a == exit || b == exit) hand_on(a == exit ? b : a);
  }

  const Stars& stars_;
  const Metric& metric_;
  Team& team_;
  Pulse pulse_;
  Link link_;
  std::vector<Node> nodes_, entries_;
  std::vector<Metric::Point> positions_;
  std::vector<Arc> arcs_;
};

/// Shortens the loops until none gets shorter, and drops those that bound at `birth`.
template <Domain D, class Stars>
std::vector<Loop> tighten(std::vector<Loop> loops, Vertex birth, Generators<D>& generators,
                          Sleeve<Stars>& sleeve) {
  for (bool shorter = true; std::exchange(shorter, false);) {
    std::erase_if(loops, [&](const Loop& loop) { return generators.bounds_by(loop, birth); });
    std::vector<Edge> edges;
    for (Loop& loop : loops) {
      // The ends of a path are pinned, so each round starts from the far side of the loop.
      for (int idle = 0; idle < 2 && loop.size() > 2;) {
        std::ranges::rotate(loop, loop.begin() + std::ssize(loop) / 2);
        loop.push_back(loop.front());
        Loop next;
        const bool moved = sleeve.shorten(loop, birth, next);
        loop = std::move(next);
        idle = moved ? 0 : idle + 1;
        shorter |= moved;
      }
      if (loop.size() > 2)
        for_each_edge(loop, [&](Vertex a, Vertex b) { edges.push_back({a, b}); });
    }
    if (shorter) loops = split_into_loops(std::move(edges));
  }
  return loops;
}

}  // namespace morse_sandwich
