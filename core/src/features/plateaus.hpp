// This file sends each vertex of a plateau to the plateau's nearest exit. An exit has the plateau's
// value, and a lower neighbour. A plateau with no exit is the floor of a basin, and is left as it
// is.
//
// It is Dijkstra's search from the exits. A path along edges is longer in some directions than in
// others, so distances are measured straight from an anchor, as in Theta* (Nash et al., 2007). The
// anchor is the exit, or the last vertex at which the way turned a corner.
#pragma once

#include <cfloat>
#include <utility>

#include "morse_sandwich/metric.hpp"
#include "pairing/descent.hpp"
#include "support/bits.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

template <class Stars>
class Plateaus {
 public:
  /// Points each vertex of a plateau towards its nearest exit, and marks it as shared. It skips
  /// a plateau that is shared already.
  Plateaus(const Stars& stars, const Field& field, const Metric& metric, Descent& descent,
           Team& team)
      : stars_(stars),
        metric_(metric),
        next_(descent.next),
        ground_(descent.ground),
        ways_(field.size),
        queues_(team.size()) {
    constexpr std::size_t kGrain = 1 << 16;
    std::vector<std::vector<Vertex>> starts(field.size / kGrain + 1);
    std::vector<float> shortest(starts.size(), FLT_MAX);
    team.slices(field.size, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
      for (std::size_t first = begin; first < end; first += 64) {
        const std::uint64_t flat = bits_where(end - first, [at = &ground_[first]](std::size_t i) {
          return (at[i] == Ground::plateau) | (at[i] == Ground::rim);
        });
        for_each_bit(flat, [&](unsigned i) {
          const auto v = Vertex(first + i);
          ways_[v] = ground_[v] == Ground::rim ? nearest_exit(v, field) : kNoWay;
          if (ways_[v] == kNoWay) return;
          starts[begin / kGrain].push_back(v);
          shortest[begin / kGrain] = std::min(shortest[begin / kGrain], distance(v));
        });
      }
    });
    shortest_ = std::ranges::min(shortest);
    now_ = first_ = bucket_of(0);
    team.run(starts.size(), [&](std::size_t part, unsigned worker) {
      for (const Vertex v : starts[part]) enqueue(v, distance(v), queues_[worker]);
    });
    const auto is_left = [&](const Queue& queue) { return queue.buckets.size() > now_ - first_; };
    while (std::ranges::any_of(queues_, is_left)) now_ += !settle_bucket(team);
  }

  bool is_any_shared() const { return now_ > first_; }
  /// From a shared vertex to its exit.
  float distance(Vertex v) const { return distance_of(ways_[v]); }

 private:
  /// A distance and then an anchor, so that the least is the same in whatever order they come.
  using Way = std::uint64_t;
  static constexpr Way kNoWay = ~Way{0};

  struct alignas(128) Queue {
    std::vector<std::vector<Vertex>> buckets;
  };

  /// The cosine up to which a step leads away from the anchor. Some axis is within 1 / sqrt(3) of
  /// any direction.
  static constexpr double kStraightOn = 0.55;

  static float narrowed(double length) { return length < FLT_MAX ? float(length) : FLT_MAX; }
  static Way way(double length, Vertex anchor) {
    return Way{std::bit_cast<std::uint32_t>(narrowed(length))} << 32 | anchor;
  }
  static float distance_of(Way way) { return std::bit_cast<float>(std::uint32_t(way >> 32)); }

  /// A bucket is half the shortest first step wide, or far out a thousandth of its distance.
  std::size_t bucket_of(double distance) const {
    return std::bit_cast<std::uint32_t>(narrowed(distance + 512.0 * shortest_)) >> 13;
  }

  void enqueue(Vertex v, float distance, Queue& queue) const {
    const std::size_t bucket = std::max(bucket_of(distance), now_) - first_;
    if (bucket >= queue.buckets.size()) queue.buckets.resize(bucket + 1);
    queue.buckets[bucket].push_back(v);
  }

  Way nearest_exit(Vertex v, const Field& field) const {
    Way best = kNoWay;
    const std::uint64_t level = field.key(v);
    stars_.neighbours(v, [&](Vertex u) {
      if (ground_[u] == Ground::slope && field.key(u) == level)
        best = std::min(best, way(metric_.length(u, v), u));
    });
    return best;
  }

  /// The vertices in the nearest bucket are settled all at once. False if there are none.
  bool settle_bucket(Team& team) {
    std::vector<std::vector<Vertex>> parts;
    for (Queue& queue : queues_)
      if (now_ - first_ < queue.buckets.size() && !queue.buckets[now_ - first_].empty())
        parts.push_back(std::exchange(queue.buckets[now_ - first_], {}));
    if (parts.empty()) return false;
    Buffer<Vertex> batch = joined(std::span(std::as_const(parts)), team);
    // A vertex may have been queued several times.
    team.each(batch.size(), [&](std::size_t i) {
      auto&& ground = atomically(ground_[batch[i]]);
      if (ground.load(std::memory_order_relaxed) == Ground::shared ||
          ground.exchange(Ground::settling, std::memory_order_relaxed) == Ground::settling)
        batch[i] = kNone;
    });
    team.slices(batch.size(), team.grain(batch.size(), 128, 1 << 13),
                [&](std::size_t begin, std::size_t end, unsigned worker) {
                  const auto some = std::span(batch).subspan(begin, end - begin);
                  std::ranges::sort(some);  // For the cache.
                  for (const Vertex v : some)
                    if (v != kNone) settle(v, queues_[worker]);
                });
    team.each(batch.size(), [&](std::size_t i) {
      if (batch[i] != kNone) ground_[batch[i]] = Ground::shared;
    });
    return true;
  }

  /// Points the vertex at a neighbour on its way, and offers that way to the others.
  void settle(Vertex v, Queue& queue) {
    const auto anchor = Vertex(ways_[v]);
    const double base = ground_[anchor] == Ground::slope ? 0 : distance(anchor),
                 reached = distance(v);
    const Metric::Point start = metric_.position(anchor), here = metric_.position(v);
    // Two neighbours that are on no slope have the same value.
    stars_.neighbours(v, [&](Vertex u) {
      if (u == anchor || (ground_[u] == Ground::shared && Vertex(ways_[u]) == anchor)) next_[v] = u;
      if (ground_[u] != Ground::plateau && ground_[u] != Ground::rim) return;
      auto&& best = atomically(ways_[u]);
      Way old = best.load(std::memory_order_relaxed);
      if (Vertex(old) == anchor) return;
      const Metric::Point there = metric_.position(u);
      const double straight = metric_.length(start, there);
      Way offer = way(base + straight, anchor);
      if (offer >= old) return;
      const double step = metric_.length(here, there), so_far = reached - base;
      const bool goes_on =
          straight * straight + step * step - so_far * so_far >= 2 * kStraightOn * straight * step;
      // A turn always costs, or the tests above would depend on the order of the offers.
      if (const Way turn = way(reached + step, v); !goes_on && turn >> 32 > offer >> 32)
        offer = turn;
      while (offer < old && !best.compare_exchange_weak(old, offer, std::memory_order_relaxed))
        continue;
      if (offer < old &&
          (old == kNoWay || bucket_of(distance_of(offer)) != bucket_of(distance_of(old))))
        enqueue(u, distance_of(offer), queue);
    });
  }

  const Stars& stars_;
  const Metric& metric_;
  std::span<Vertex> next_;
  std::span<Ground> ground_;
  Buffer<Way> ways_;
  std::vector<Queue> queues_;  // by worker
  float shortest_;
  /// The bucket of distance 0, and the one that is being settled.
  std::size_t first_, now_;
};

}  // namespace morse_sandwich
