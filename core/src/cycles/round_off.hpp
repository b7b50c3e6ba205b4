// This file moves a ring to where a taut string would lie.
//
// Length along edges does not lead there. On a grid, a square round a disc is as short as the
// disc's own staircase, and a tilted ring gets shorter by buckling towards the axes. So the ring is
// drawn towards a moving average of itself, which is curve shortening in space. Wide averages come
// first, as they pull from further away.
#pragma once

#include "cycles/sleeve.hpp"

namespace morse_sandwich {

/// A loop's moving average over `reach` vertices on either side, taken twice.
struct AveragedLoop {
  AveragedLoop(const std::vector<Bead>& loop, std::size_t reach, const Metric& metric)
      : offsets(loop.size()), steps(loop.size()) {
    const std::size_t n = loop.size();
    Metric::Point from = metric.position(loop[0].vertex);
    for (std::size_t i = 0; i < n; ++i) {
      const Metric::Point to = metric.position(loop[(i + 1) % n].vertex);
      steps[i] = metric.step(std::exchange(from, to), to);
      edge_length += norm(steps[i]);
    }
    average(reach);
    average(reach);
    for (const Vector& step : steps) smooth_length += norm(step);
  }

  void move(std::size_t i, const Vector& by) {
    offsets[i] = offsets[i] + by;
    steps[i] = steps[i] - by;
    Vector& before = steps[(i == 0 ? steps.size() : i) - 1];
    before = before + by;
  }

  /// From each vertex to its average, and from that to the next average. Positions would not do, as
  /// a loop may go round a periodic axis.
  std::vector<Vector> offsets, steps;
  double edge_length = 0, smooth_length = 0;

  void average(std::size_t reach) {
    const std::size_t n = steps.size(), width = 2 * reach + 1;
    // The positions from `reach` before the first vertex to `reach` after the last, and their sums.
    std::vector<Vector> at(n + width, Vector{}), sums(n + width + 1, Vector{});
    for (std::size_t i = 0, edge = n - reach; i < n + width; ++i, ++edge) {
      if (edge == n) edge = 0;
      sums[i + 1] = sums[i] + at[i];
      if (i + 1 < n + width) at[i + 1] = at[i] + steps[edge];
    }
    const double share = 1 / double(width);
    for (std::size_t i = 0; i < n; ++i) {
      offsets[i] = offsets[i] + share * (sums[i + width] - sums[i]) - at[i + reach];
      steps[i] = share * (at[i + width] - at[i]);
    }
  }
};

template <WholeStars Stars>
class Rounding {
 public:
  /// The first steps out of a plane of the grid add corners, and may gain nothing yet. So a long
  /// loop takes up to `most_idle` steps in a row that gain nothing.
  Rounding(const Stars& stars, const Field& field, Sleeve<Stars>& sleeve, const Metric& metric,
           std::size_t most_idle)
      : stars_(stars), field_(field), sleeve_(sleeve), metric_(metric), most_idle_(most_idle) {}

  /// Each loop keeps its class in the sublevel set, and its edges may get longer by the factor
  /// `slack`. True if any has moved.
  bool round_off(std::vector<Loop>& loops, Level level, double slack) {
    if (!metric_.has_positions()) return false;
    bool has_moved = false;
    std::vector<Edge> edges;
    for (const Loop& loop : loops) {
      std::vector<Bead> beads = beads_of(loop);
      has_moved |= round_off(beads, level, slack);
      add_edges(beads, edges);
    }
    if (has_moved) loops = split_into_loops(edges);
    return has_moved;
  }

 private:
  /// A loop with fewer vertices is left as it is. A long one has a hole with wide steps in its
  /// wall, which take more patience to get over.
  static constexpr std::size_t kShortest = 12, kLong = 80;
  static constexpr std::size_t kLeastReach = 2, kLeastStride = 4;
  static constexpr double kStiffness = 4;

  /// Of two lines that are equally taut, the one with the shorter edges is the better. For a long
  /// loop that counts less, or it would hold the loop in a plane of the grid.
  static double cost(const AveragedLoop& line, bool is_long) {
    return line.smooth_length + (is_long ? 0.01 : 0.05) * line.edge_length;
  }

  bool round_off(std::vector<Bead>& loop, Level level, double slack) {
    if (loop.size() < kShortest) return false;
    // A narrow average would count each step along a coarse axis as a detour.
    std::size_t measuring_reach = std::max(kLeastReach, loop.size() / 40);
    const AveragedLoop first(loop, measuring_reach, metric_);
    if (!(first.edge_length > 0 && std::isfinite(first.edge_length))) return false;

    bool is_wide = loop.size() >= kLong;
    double least = cost(first, is_wide);
    const auto descend = [&](std::size_t reach, std::size_t most_idle) {
      std::vector<Bead> path = loop;
      for (std::size_t idle = 0; idle < most_idle && step(path, reach, level);) {
        const AveragedLoop line(path, measuring_reach, metric_);
        const double gain =
            line.edge_length <= slack * first.edge_length ? 1 - cost(line, is_wide) / least : 0;
        if (gain > 0) least = cost(line, is_wide), loop = path;
        idle = gain > std::max(0.002, 0.25 / double(path.size())) ? 0 : idle + 1;
      }
    };
    // One width of average often frees the loop where another had come to rest.
    for (double before = INFINITY; least < 0.99 * before;) {
      const bool is_long = loop.size() >= kLong;
      before = is_long ? least : 0;
      for (std::size_t reach = loop.size() / 3; reach > kLeastReach; reach /= is_long ? 2 : 3)
        descend(reach, is_long && 16 * reach > loop.size() ? most_idle_ : 1);
      descend(kLeastReach, 1);
    }
    const bool has_moved = least < cost(first, is_wide);
    if (!is_wide || loop.size() < kShortest) return has_moved;
    // The wide average is blind to small wiggles, so those are taken out last.
    measuring_reach = kLeastReach, is_wide = false;
    const double wiggly = least = cost(AveragedLoop(loop, kLeastReach, metric_), is_wide);
    for (const std::size_t reach : {4 * kLeastReach, 2 * kLeastReach, kLeastReach})
      descend(reach, 1);
    return has_moved || least < wiggly;
  }

  /// Moves the loop towards its average, by one edge at most. False if it stays, or is too small.
  bool step(std::vector<Bead>& loop, std::size_t reach, Level level) {
    if (loop.size() < kShortest) return false;
    // The ends of a path are pinned, so each step cuts the loop opposite the last cut.
    std::ranges::rotate(loop, loop.begin() + std::ssize(loop) / 2);
    const std::vector<Guide> lines = guides(loop, std::min(reach, loop.size() / 3), level);
    std::vector<Bead> path = std::exchange(loop, {});
    path.push_back(path[0]);
    return sleeve_.shorten(path, level, loop, lines) && loop.size() > 2 * kLeastReach;
  }

  /// The average lies inside the hole, and would only press the loop into the steps of the hole's
  /// wall. So it is brought back to the sublevel set, which leaves the pull along that wall.
  std::vector<Guide> guides(const std::vector<Bead>& loop, std::size_t reach, Level level) {
    AveragedLoop line(loop, reach, metric_);
    const double mean_edge = line.edge_length / double(loop.size());
    if (reach > kLeastReach) {
      // Every few vertices are enough, as the moves are averaged.
      const std::size_t stride = std::max(kLeastStride, reach / 6);
      std::vector<Vector> moves;
      for (std::size_t i = 0; i < loop.size(); i += stride) {
        const Vector offset = line.offsets[i];
        // The wall of a wider hole has wider steps.
        const double edges = std::min(double(loop.size()), norm(offset) / mean_edge);
        const auto patience = std::size_t(loop.size() < kLong ? 3 : 6 + 3 * edges);
        moves.push_back(edges > 1 ? step_towards(loop[i].vertex, offset, level, patience) - offset
                                  : Vector{});
      }
      moves.push_back(moves[0]);
      for (std::size_t i = 0; i < loop.size(); ++i) {
        const double share = double(i % stride) / double(stride);
        line.move(i, (1 - share) * moves[i / stride] + share * moves[i / stride + 1]);
      }
      line.average(kLeastReach);
    }

    std::vector<Guide> found;
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const double step = norm(line.steps[i]);
      found.push_back({line.offsets[i] + 0.5 * line.steps[i],
                       (step > 0 ? 1 / step : 0) * line.steps[i],
                       kStiffness / (mean_edge * mean_edge)});
    }
    return found;
  }

  /// The step from `start` to a vertex of the sublevel set that is near `target`, which is a step
  /// too. The search is best first, and so gets over small steps in the wall.
  Vector step_towards(Vertex start, const Vector& target, Level level, std::size_t patience) {
    const Metric::Point origin = metric_.position(start);
    std::pair best(dot(target, target), start);
    seen_.clear(), seen_(start);
    open_.assign(1, best);
    for (std::size_t idle = 0; idle < patience && !open_.empty(); ++idle) {
      std::ranges::pop_heap(open_, std::greater{});
      const auto nearest = open_.back();
      open_.pop_back();
      if (nearest.first < best.first) best = nearest, idle = 0;
      stars_.neighbours(nearest.second, [&](Vertex u) {
        if (const std::uint32_t count = seen_.size(); !level.holds(field_, u) || seen_(u) < count)
          return;
        const Vector left = target - metric_.step(origin, metric_.position(u));
        if (!std::isfinite(dot(left, left))) return;
        open_.emplace_back(dot(left, left), u);
        std::ranges::push_heap(open_, std::greater{});
      });
    }
    return metric_.step(origin, metric_.position(best.second));
  }

  const Stars& stars_;
  const Field& field_;
  Sleeve<Stars>& sleeve_;
  const Metric& metric_;
  std::size_t most_idle_;
  Numbering<Vertex> seen_;
  std::vector<std::pair<double, Vertex>> open_;
};

}  // namespace morse_sandwich
