// StepScales gives the factor that turns the drop along a grid's edge into a slope, on even and
// uneven grids.
//
// Where some steps are much longer than the others, no edge runs at 45 degrees, and all the lines
// would take the long step at the same place. So a long step counts as a little steeper at a few
// evenly spread vertices, and as less steep at the rest. A staircase then stands in for the missing
// diagonal.
#pragma once

#include <optional>

#include "grid/lattice.hpp"
#include "morse_sandwich/metric.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {

/// The scales are floats, so that the rounding of coordinates breaks no tie between equal steps.
class StepScales {
 public:
  static constexpr std::size_t kChunk = 1024;
  /// By direction, and by vertex within a chunk.
  using Table = std::array<std::array<float, kChunk>, Stencil::kMaxDirections>;

  StepScales(const Lattice& lattice, const Metric& metric) : lattice_(lattice), metric_(metric) {
    for (Vertex v = 1; v < std::min<Vertex>(lattice.size[0], kChunk) && !(unit_ > 0); ++v)
      unit_ = metric.length(0, v);
    if (!(unit_ > 0 && std::isfinite(unit_))) unit_ = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      Stencil::Step step{};
      step[axis] = 1;
      up_[axis] = lattice.stencil->find(step);
      step[axis] = -1;
      down_[axis] = lattice.stencil->find(step);
    }
    if (!is_even()) return;
    Steps steps{};
    for_each_bit(lattice.stencil->edges, [&](unsigned k) {
      const auto& [x, y, z] = lattice.stencil->steps[k];
      steps.scales[k] = scale({x < 0, y < 0, z < 0}, k);
    });
    even_ = with_stairs(steps);
  }

  /// Whether one table serves for every chunk.
  bool is_uniform() const { return even_ && !even_->long_steps; }

  /// Calls `on_scale(k, scale)` for each direction from the vertex at that index.
  template <class OnScale>
  void each(const Lattice::Index& at, OnScale&& on_scale) const {
    Steps own;
    if (!even_) {
      own = {};
      for_each_bit(lattice_.stencil->edges, [&](unsigned k) { own.scales[k] = scale(at, k); });
      own = with_stairs(own);
    }
    const Steps& steps = even_ ? *even_ : own;
    const std::uint32_t phase =
        0x80000000 + at[0] * 0x9E3779B9 + at[1] * 0x6A09E667 + at[2] * 0xBB67AE85;
    const float bias = phase < steps.share ? kBias : 1 / kBias;
    for_each_bit(lattice_.stencil->edges, [&](unsigned k) {
      on_scale(k, steps.scales[k] * (steps.long_steps >> k & 1 ? bias : 1));
    });
  }

  void fill(std::size_t begin, std::size_t end, Table& table) const {
    Lattice::Index at = lattice_.index(Vertex(begin));
    for (std::size_t i = 0; i < end - begin; ++i) {
      each(at, [&](unsigned k, float scale) { table[k][i] = scale; });
      if (++at[0] == lattice_.size[0]) at = lattice_.index(Vertex(begin + i + 1));
    }
  }

 private:
  /// A step is long if it is over so many times the shortest.
  static constexpr float kStretch = 3.001f, kBias = 1.5f;

  /// Those of one vertex.
  struct Steps {
    std::array<float, Stencil::kMaxDirections> scales;
    Directions long_steps;
    /// Of all the phases, those at which a long step is favoured.
    std::uint32_t share;
  };

  bool is_even() const {
    for (const auto& ticks : metric_.axes)
      for (std::size_t i = 2; i < ticks.size(); ++i)
        if (std::abs((ticks[i] - ticks[i - 1]) / (ticks[1] - ticks[0]) - 1) > 1e-6) return false;
    return metric_.points.empty();
  }

  /// It is 0 where there is no neighbour.
  float scale(const Lattice::Index& at, unsigned k) const {
    const Vertex to = lattice_.neighbour(at, k);
    if (to == kNone) return 0;
    return float(std::min(1e30, unit_ / metric_.length(lattice_.vertex(at), to)));
  }

  Steps with_stairs(Steps steps) const {
    const float of_shortest = std::ranges::max(steps.scales);
    float stretch = 0;
    steps.long_steps = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (up_[axis] == Stencil::kNowhere) continue;
      const float along = std::max(steps.scales[up_[axis]], steps.scales[down_[axis]]);
      if (!(of_shortest > kStretch * along && along > 0)) continue;
      steps.long_steps |= lattice_.upwards[axis] | lattice_.downwards[axis];
      stretch = std::max(stretch, of_shortest / along);
    }
    steps.share = std::uint32_t(0xFFFFFFFF / (1 + double{stretch}));
    return steps;
  }

  const Lattice& lattice_;
  const Metric& metric_;
  /// The length of the first edge, so that no unit makes a slope overflow.
  double unit_ = 0;
  std::array<unsigned, 3> up_, down_;
  std::optional<Steps> even_;
};

}  // namespace morse_sandwich
