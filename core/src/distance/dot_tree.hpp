// DotTree is a k-d tree (Bentley, 1975) of a diagram's dots, each of which has a weight.
#pragma once

#include <bit>
#include <limits>
#include <utility>
#include <vector>

#include "morse_sandwich/distance.hpp"

namespace morse_sandwich {

/// Node k has the children 2k and 2k + 1. All leaves are on one level, and share the dots evenly.
template <class Weight>
class DotTree {
 public:
  /// Every weight starts at 0.
  explicit DotTree(std::span<const Dot> dots)
      : leaves_(std::bit_ceil(dots.size() / kLeafSize + 1)),
        nodes_(2 * leaves_),
        places_(dots.size()) {
    for (std::uint32_t i = 0; i < dots.size(); ++i) entries_.push_back({dots[i], 0, i});
    build(1, 0, leaves_);
    for (std::size_t at = 0; at < entries_.size(); ++at) places_[entries_[at].id] = at;
  }

  template <class WeightOf>
  void weigh_all(WeightOf&& weight_of) {
    for (Entry& entry : entries_) entry.weight = weight_of(entry.id);
    for (std::size_t k = nodes_.size(); --k > 0;) refresh(k);
  }

  void weigh(std::uint32_t id, Weight weight) {
    entries_[places_[id]].weight = weight;
    const std::size_t leaf = ((places_[id] + 1) * leaves_ - 1) / entries_.size();
    for (std::size_t k = leaves_ + leaf; k > 0 && refresh(k);) k /= 2;
  }

  /// The ids in each leaf, whose dots lie close together.
  std::vector<std::vector<std::uint32_t>> clusters() const {
    std::vector<std::vector<std::uint32_t>> ids(entries_.empty() ? 0 : leaves_);
    for (std::size_t i = 0; i < ids.size(); ++i)
      for (const Entry& entry : leaf(leaves_ + i)) ids[i].push_back(entry.id);
    return ids;
  }

  /// Calls `found(id, score)` for the dots whose weight plus `cost(distance)` is below `limit`,
  /// which `found` may lower. `cost` must never fall as the distance grows.
  template <class Cost, class Found>
  void search(Dot from, Cost&& cost, const Weight& limit, Found&& found, std::size_t k = 1) const {
    if (k >= leaves_) {
      for (const Entry& entry : leaf(k))
        if (const Weight score = entry.weight + cost(from.to(entry.dot)); score < limit)
          found(entry.id, score);
      return;
    }
    const auto bound = [&](const Node& node) {
      const Dot nearest{std::clamp(from.birth, node.low.birth, node.high.birth),
                        std::clamp(from.death, node.low.death, node.high.death)};
      return node.lightest + cost(from.to(nearest));
    };
    const Weight left = bound(nodes_[2 * k]), right = bound(nodes_[2 * k + 1]);
    const std::size_t first = 2 * k + (right < left);
    if (std::min(left, right) < limit) search(from, cost, limit, found, first);
    if (std::max(left, right) < limit) search(from, cost, limit, found, first ^ 1);
  }

 private:
  static constexpr std::size_t kLeafSize = 8;

  struct Entry {
    Dot dot;
    Weight weight;
    std::uint32_t id;
  };
  struct Node {
    Dot low, high;
    Weight lightest;
  };

  std::size_t start(std::size_t leaf) const { return leaf * entries_.size() / leaves_; }
  std::span<const Entry> leaf(std::size_t k) const {
    return {entries_.data() + start(k - leaves_), entries_.data() + start(k - leaves_ + 1)};
  }

  void build(std::size_t k, std::size_t first_leaf, std::size_t count) {
    if (entries_.empty()) return;
    Entry *const begin = entries_.data() + start(first_leaf), *const end =
                                                                  entries_.data() +
                                                                  start(first_leaf + count);
    Dot low = begin->dot, high = low;
    for (const Entry& entry : std::span(begin, end)) {
      low = {std::min(low.birth, entry.dot.birth), std::min(low.death, entry.dot.death)};
      high = {std::max(high.birth, entry.dot.birth), std::max(high.death, entry.dot.death)};
    }
    nodes_[k] = {low, high, 0};
    if (count == 1) return;
    const auto axis = high.birth - low.birth > high.death - low.death ? &Dot::birth : &Dot::death;
    std::nth_element(begin, entries_.data() + start(first_leaf + count / 2), end,
                     [axis](const Entry& a, const Entry& b) { return a.dot.*axis < b.dot.*axis; });
    build(2 * k, first_leaf, count / 2);
    build(2 * k + 1, first_leaf + count / 2, count / 2);
  }

  /// Gives whether that is a change.
  bool refresh(std::size_t k) {
    Weight lightest = std::numeric_limits<Weight>::max();
    if (k < leaves_)
      lightest = std::min(nodes_[2 * k].lightest, nodes_[2 * k + 1].lightest);
    else
      for (const Entry& entry : leaf(k)) lightest = std::min(lightest, entry.weight);
    return std::exchange(nodes_[k].lightest, lightest) != lightest;
  }

  std::size_t leaves_;
  std::vector<Node> nodes_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> places_;
};

}  // namespace morse_sandwich
