// A PointTree is a k-d tree that finds the points within a box.
#pragma once

#include <bit>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/team.hpp"
#include "support/vectors.hpp"

namespace morse_sandwich {

struct Bounds {
  Vector low{INFINITY, INFINITY, INFINITY}, high{-INFINITY, -INFINITY, -INFINITY};

  void add(const Vector& from, const Vector& to) {
    for (std::size_t a = 0; a < 3; ++a)
      low[a] = std::min(low[a], from[a]), high[a] = std::max(high[a], to[a]);
  }
  void add(const Vector& point) { add(point, point); }
  void widen(double by) { low = low - Vector{by, by, by}, high = high + Vector{by, by, by}; }

  bool meets(const Vector& from, const Vector& to) const {
    return (low[0] <= to[0]) & (from[0] <= high[0]) & (low[1] <= to[1]) & (from[1] <= high[1]) &
           (low[2] <= to[2]) & (from[2] <= high[2]);
  }
};

/// The tree reorders the points that it is given, so that each leaf is a run of kLeafSize of them.
/// A point has a member `place`, which must be finite.
template <class Point>
class PointTree {
 public:
  static constexpr std::size_t kLeafSize = 32;

  PointTree(std::span<Point> points, Team& team)
      : points_(points), bounds_(2 * std::bit_ceil(leaf_count())) {
    constexpr std::size_t kMostTasks = 64;
    std::vector<Node> level{root()};
    while (!level.empty() && level.size() < kMostTasks) {
      team.run(level.size(), [&](std::size_t i, unsigned) { split(level[i]); });
      std::vector<Node> next;
      for (const Node& node : level)
        if (!node.is_leaf()) next.insert(next.end(), {node.left(), node.right()});
      level = std::move(next);
    }
    team.run(level.size(), [&](std::size_t i, unsigned) { build(level[i]); });
  }

  std::size_t leaf_count() const { return points_.size() / kLeafSize + 1; }

  /// Calls `found(point)` for each point in the box.
  template <class Found>
  void in_box(const Bounds& box, Found&& found) const {
    search(root(), box, found);
  }

 private:
  /// A node has the leaves from `first` up to `stop`. Nodes are numbered as in a binary heap.
  struct Node {
    std::size_t number, first, stop;

    bool is_leaf() const { return stop - first == 1; }
    Node left() const { return {2 * number, first, (first + stop) / 2}; }
    Node right() const { return {2 * number + 1, (first + stop) / 2, stop}; }
  };

  Node root() const { return {1, 0, leaf_count()}; }

  std::span<Point> points_of(const Node& node) const {
    return points_.first(std::min(points_.size(), kLeafSize * node.stop))
        .subspan(kLeafSize * node.first);
  }

  void split(const Node& node) {
    const std::span<Point> points = points_of(node);
    Bounds box;
    for (const Point& point : points) box.add(point.place);
    bounds_[node.number] = box;
    if (node.is_leaf()) return;
    const Vector widths = box.high - box.low;
    const auto axis = std::size_t(std::ranges::max_element(widths) - widths.begin());
    std::ranges::nth_element(points, points.begin() + std::ssize(points_of(node.left())), {},
                             [axis](const Point& point) { return point.place[axis]; });
  }

  void build(const Node& node) {
    split(node);
    if (!node.is_leaf()) build(node.left()), build(node.right());
  }

  template <class Found>
  void search(const Node& node, const Bounds& box, Found& found) const {
    if (!box.meets(bounds_[node.number].low, bounds_[node.number].high)) return;
    if (!node.is_leaf()) return search(node.left(), box, found), search(node.right(), box, found);
    for (const Point& point : points_of(node))
      if (box.meets(point.place, point.place)) found(point);
  }

  std::span<Point> points_;
  std::vector<Bounds> bounds_;
};

}  // namespace morse_sandwich
