// This file finds the cocycle of an infinite class. That is a set of edges, and a cycle uses an odd
// number of them exactly if the class is a term in the cycle's homology class. On a surface, it is
// a cut across a handle.
#pragma once

#include <queue>
#include <unordered_map>

#include "cycles/invariant.hpp"
#include "cycles/loops.hpp"

namespace morse_sandwich {

/// It is the reduction of the coboundary matrix, for only those columns that a cocycle needs.
template <Walkable D, WholeStars Stars>
class Cocycles {
 public:
  Cocycles(const D& domain, const Stars& stars, const CriticalCellsByDimension& critical,
           Team& team)
      : domain_(domain),
        stars_(stars),
        edges_(critical[1]),
        triangles_(critical[2]),
        victims_(filled(triangles_.size(), kNone, team)),
        pulse_(team) {
    team.each(edges_.size(), [&](std::size_t edge) {
      if (edges_.killer[edge] < triangles_.size()) victims_[edges_.killer[edge]] = Ordinal(edge);
    });
  }

  /// The edges, as `key_of` gives them, for the class that is born at this critical edge.
  std::vector<std::uint64_t> of(Ordinal birth) {
    // A stack of our own, as the chain of columns that wait for one another can be very long.
    std::vector<std::pair<Ordinal, Column>> waiting{{birth, ascend({birth})}};
    while (!waiting[0].second.triangles.empty()) {
      pulse_();
      auto& [edge, column] = waiting.back();
      require(!column.triangles.empty(), "a coboundary reduces to the triangle that kills it");
      const Ordinal victim = victims_[column.triangles[0]];
      require(victim >= edge, "a coboundary's pivot kills its own edge or a later one");
      if (victim == edge) {
        reduced_.emplace(edge, std::move(column));
        waiting.pop_back();
      } else if (const auto term = reduced_.find(victim); term != reduced_.end()) {
        add(term->second.edges, column.edges);
        add(term->second.triangles, column.triangles);
      } else {
        waiting.emplace_back(victim, ascend({victim}));
      }
    }
    ascend(waiting[0].second.edges);
    return support_;
  }

 private:
  /// A sum of critical edges, and the negative triangles in its coboundary. Both are sorted.
  struct Column {
    std::vector<Ordinal> edges, triangles;
  };

  static void add(const std::vector<Ordinal>& term, std::vector<Ordinal>& sum) {
    std::vector<Ordinal> both;
    std::ranges::set_symmetric_difference(term, sum, std::back_inserter(both));
    sum.swap(both);
  }

  /// Leaves in `support_` the edges that the gradient takes to an odd number of the seeds.
  Column ascend(const std::vector<Ordinal>& seeds) {
    const Field& field = domain_.field();
    const auto is_later = [&](Vertex a, Vertex b) { return field.before(b, a); };
    std::priority_queue<Vertex, std::vector<Vertex>, decltype(is_later)> queue(is_later);
    const auto enqueue = [&](Vertex v) {
      if (const std::uint32_t count = queued_.size(); queued_(v) == count) queue.push(v);
    };
    queued_.clear(), marked_.clear(), support_.clear();
    for (const Ordinal seed : seeds) enqueue(edges_.vertex[seed]);

    Column column{seeds, {}};
    while (!queue.empty()) {
      const Vertex v = queue.top();
      queue.pop();
      domain_.lower_neighbours(v, [&](Vertex u) {
        pulse_();
        const LowerEdge edge = domain_.edge(v, u);
        if (!reaches_seeds(edge, seeds)) return;
        marked_(std::bit_cast<std::uint64_t>(edge));
        support_.push_back(key_of(v, u));
        // The top of a 2-cell that has this edge is next to one of the edge's ends.
        for (const Vertex end : {v, u})
          stars_.neighbours(end, [&](Vertex w) {
            if (field.before(v, w)) enqueue(w);
          });
      });
      if (!triangles_.is_held_by(v)) continue;
      for (std::uint32_t i = 0; i < domain_.critical_count(v, 2); ++i) {
        bool is_odd = false;
        domain_.boundary(v, i, [&](LowerEdge edge) { is_odd ^= is_marked(edge); });
        const Ordinal triangle = triangles_.ordinal({v, i});
        if (is_odd && victims_[triangle] != kNone) column.triangles.push_back(triangle);
      }
    }
    return column;
  }

  bool is_marked(LowerEdge edge) const {
    return marked_.find(std::bit_cast<std::uint64_t>(edge)) != kNone;
  }

  /// The edges of earlier vertices must be marked already.
  bool reaches_seeds(LowerEdge edge, const std::vector<Ordinal>& seeds) const {
    bool is_odd = false;
    for (auto sides = domain_.other_sides(edge); sides.parent != edge.slot;
         sides = domain_.other_sides(edge)) {
      for (const LowerEdge across : sides.across) is_odd ^= is_marked(across);
      edge.slot = sides.parent;
    }
    if (domain_.is_descent(edge)) return is_odd;
    const Ordinal root = edges_.ordinal({edge.top, domain_.component(edge) - 1});
    return is_odd != std::ranges::binary_search(seeds, root);
  }

  const D& domain_;
  const Stars& stars_;
  const CriticalCells &edges_, &triangles_;
  /// By triangle: the edge that it kills, or kNone.
  Buffer<Ordinal> victims_;
  Pulse pulse_;
  std::unordered_map<Ordinal, Column> reduced_;
  Numbering<Vertex> queued_;
  Numbering<std::uint64_t> marked_;
  std::vector<std::uint64_t> support_;
};

}  // namespace morse_sandwich
