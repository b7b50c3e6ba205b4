// Sharing each plateau among its exits, by distance. An exit has the plateau's value, and a lower
// neighbour. A plateau with no exit is the floor of a basin, and is left as it is.
//
// It is Dijkstra's search from the exits. A path along edges is longer in some directions than in
// others, so distances are measured straight from an anchor, as in Theta* (Nash et al., 2007). The
// anchor is the exit, or the last vertex at which the way turned a corner.
#pragma once

#include <cfloat>
#include <utility>

#include "morse_sandwich/metric.hpp"
#include "pairing/descent.hpp"
#include "support/lists.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

template <class Stars>
class Plateaus {
 public:
  /// Points each vertex of a plateau towards its nearest exit, and marks it as shared.
  Plateaus(const Stars& stars, const Field& field, const Metric& metric, Descent& descent,
           Team& team)
      : stars_(stars),
        metric_(metric),
        next_(descent.next),
        ground_(descent.ground),
        distances_(field.size),
        anchors_(field.size) {
    constexpr std::size_t kGrain = 1 << 16;
    std::vector<std::vector<Vertex>> starts(field.size / kGrain + 1);
    team.slices(field.size, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
      for (auto v = Vertex(begin); v < end; ++v)
        if (ground_[v] == Ground::rim && find_exit(v, field)) starts[begin / kGrain].push_back(v);
    });
    // Plateaus of different values do not touch, so each value can go to a thread of its own.
    std::vector<std::vector<Vertex>> lanes(kLanes);
    for (const auto& part : starts)
      for (const Vertex v : part) {
        lanes[(field.key(v) * 0x9E3779B97F4A7C15 >> 32) % lanes.size()].push_back(v);
        ground_[v] = Ground::queued;
        shortest_ = std::min(shortest_, distances_[v]);
      }
    std::erase_if(lanes, [](const auto& lane) { return lane.empty(); });
    is_any_shared_ = !lanes.empty();
    team.run(lanes.size(), [&](std::size_t lane, unsigned) { spread(lanes[lane], Pulse(team)); });
  }

  bool is_any_shared() const { return is_any_shared_; }
  /// From a shared vertex to its exit.
  float distance(Vertex v) const { return distances_[v]; }

 private:
  /// The cosine up to which a step leads away from the anchor. Some axis is within 1 / sqrt(3) of
  /// any direction.
  static constexpr double kStraightOn = 0.55;

  /// It is fixed, as the order within a bucket depends on what else is in it.
  static constexpr std::size_t kLanes = 16;

  static float narrowed(double length) { return length < FLT_MAX ? float(length) : FLT_MAX; }
  /// A bucket is half the shortest first step wide, or far out a thousandth of its distance. Its
  /// vertices are taken by id, which is kind to the cache.
  std::size_t bucket_of(double distance) const {
    return std::bit_cast<std::uint32_t>(narrowed(distance + 512.0 * shortest_)) >> 13;
  }

  /// By all but their lowest bits.
  void sort_ids(std::vector<Vertex>& ids) const {
    constexpr std::size_t kPiles = 1 << 11;
    if (ids.size() < kPiles) return;
    const auto shift = std::bit_width(next_.size() / kPiles);
    const ListsByVertex piles(kPiles, [&](auto&& add) {
      for (const Vertex v : ids) add(v >> shift, v);
    });
    ids.assign(piles[0].data(), piles[0].data() + ids.size());
  }

  bool find_exit(Vertex v, const Field& field) {
    bool is_found = false;
    const std::uint64_t level = field.key(v);
    stars_.neighbours(v, [&](Vertex u) {
      if (field.key(u) != level || ground_[u] != Ground::slope) return;
      const float distance = narrowed(metric_.length(u, v));
      if (is_found && distance >= distances_[v]) return;
      is_found = true, distances_[v] = distance, anchors_[v] = next_[v] = u;
    });
    return is_found;
  }

  void spread(std::span<const Vertex> starts, Pulse pulse) {
    const std::size_t first = bucket_of(0);
    std::vector<std::vector<Vertex>> buckets;
    std::size_t now = 0;
    const auto enqueue = [&](Vertex v) {
      const std::size_t bucket = std::max(bucket_of(distances_[v]), first + now) - first;
      if (bucket >= buckets.size()) buckets.resize(bucket + 1);
      buckets[bucket].push_back(v);
    };
    std::ranges::for_each(starts, enqueue);
    while (now < buckets.size()) {
      std::vector<Vertex> batch = std::exchange(buckets[now], {});
      sort_ids(batch);
      for (const Vertex v : batch)
        if (ground_[v] != Ground::shared) settle(v, enqueue), pulse();
      now += buckets[now].empty();
    }
  }

  template <class Enqueue>
  void settle(Vertex v, Enqueue&& enqueue) {
    ground_[v] = Ground::shared;
    const Vertex anchor = anchors_[v];
    const double base = ground_[anchor] == Ground::slope ? 0 : distances_[anchor];
    const Metric::Point start = metric_.position(anchor), here = metric_.position(v);
    // Two neighbours that are on no slope have the same value.
    stars_.neighbours(v, [&](Vertex u) {
      const bool is_queued = ground_[u] == Ground::queued;
      if (ground_[u] == Ground::slope || ground_[u] == Ground::shared) return;
      if (is_queued && anchors_[u] == anchor) return;
      const Metric::Point there = metric_.position(u);
      const double straight = metric_.length(start, there);
      if (is_queued && narrowed(base + straight) >= distances_[u]) return;
      const double step = metric_.length(here, there), so_far = distances_[v] - base;
      const bool goes_on =
          straight * straight + step * step - so_far * so_far >= 2 * kStraightOn * straight * step;
      const float distance = narrowed(goes_on ? base + straight : distances_[v] + step);
      if (is_queued && distance >= distances_[u]) return;
      const bool moves = !is_queued || bucket_of(distance) != bucket_of(distances_[u]);
      distances_[u] = distance, anchors_[u] = goes_on ? anchor : v, next_[u] = v;
      ground_[u] = Ground::queued;
      if (moves) enqueue(u);
    });
  }

  const Stars& stars_;
  const Metric& metric_;
  std::span<Vertex> next_;
  std::span<Ground> ground_;
  Buffer<float> distances_;
  Buffer<Vertex> anchors_;
  float shortest_ = FLT_MAX;
  bool is_any_shared_;
};

}  // namespace morse_sandwich
