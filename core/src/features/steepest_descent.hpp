// This file finds each vertex's steepest edge down, by world distance. The discrete gradient
// descends to any lower neighbour, so basins and lines that followed it would be biased along an
// axis.
#pragma once

#include "grid/steepest.hpp"
#include "grid/step_scales.hpp"
#include "pairing/domain.hpp"

namespace morse_sandwich {

template <class D>
constexpr bool kIsGrid = requires(const D domain) { domain.lattice(); };

struct SteepestStep {
  /// The vertex itself, if there is no way down.
  Vertex to;
  /// Whether any lower neighbour has a lower value, and whether any has the same.
  bool is_slope = false, has_tie = false;
};

/// The steepest of the steps from one vertex to the lower neighbours that it is offered.
class Steepest {
 public:
  Steepest(const Field& field, Vertex v) : field_(field), from_(v), step_{v} {}

  void offer(Vertex u, double length) {
    double slope = kLevel;
    if (field_.key(u) != field_.key(from_)) {
      const double drop = field_.visit([&](auto* at) { return difference(at[from_], at[u]); });
      slope = std::max(0.0, std::abs(drop) / length);
    }
    (slope > kLevel ? step_.is_slope : step_.has_tie) = true;
    if (slope > steepest_) steepest_ = slope, step_.to = u;
  }

  SteepestStep step() const { return step_; }

 private:
  static constexpr double kNoWay = -2, kLevel = -1;

  const Field& field_;
  Vertex from_;
  SteepestStep step_;
  double steepest_ = kNoWay;
};

/// The steps down from a vertex, with their lengths. A grid's are those that its basins go by.
template <Descending D>
class LowerSteps {
 public:
  LowerSteps(const D& domain, const Metric& metric) : domain_(domain), metric_(metric) {
    if constexpr (kIsGrid<D>) scales_.emplace(domain.lattice(), metric);
  }

  /// Calls `on_step(neighbour, length)` for each lower neighbour.
  template <class OnStep>
  void each(Vertex v, OnStep&& on_step) const {
    if constexpr (kIsGrid<D>) {
      std::array<float, Stencil::kMaxDirections> scales{};
      scales_->each(domain_.lattice().index(v), [&](unsigned k, float s) { scales[k] = s; });
      domain_.lower_steps(v, [&](Vertex u, unsigned k) { on_step(u, 1 / double{scales[k]}); });
    } else {
      const Metric::Point here = metric_.position(v);
      domain_.lower_neighbours(
          v, [&](Vertex u) { on_step(u, metric_.length(here, metric_.position(u))); });
    }
  }

  /// Among the lower neighbours that `admits` lets through.
  template <class Admits>
  SteepestStep steepest(Vertex v, Admits&& admits) const {
    Steepest found(domain_.field(), v);
    each(v, [&](Vertex u, double length) {
      if (admits(u)) found.offer(u, length);
    });
    return found.step();
  }

 private:
  const D& domain_;
  const Metric& metric_;
  std::optional<StepScales> scales_;
};

template <Descending D>
  requires kIsGrid<D>
Descent steepest_descent(const D& domain, const Metric& metric, Team& team) {
  return domain.steepest_descent(metric, team);
}

template <Descending D>
Descent steepest_descent(const D& domain, const Metric& metric, Team& team) {
  const Field& field = domain.field();
  Descent descent{Buffer<Vertex>(field.size), Buffer<Ground>(field.size)};
  const LowerSteps<D> steps(domain, metric);
  std::atomic<bool> has_ties = false;
  team.slices(field.size, 1 << 12, [&](std::size_t begin, std::size_t end, unsigned) {
    for (auto v = Vertex(begin); v < end; ++v) {
      const SteepestStep step = steps.steepest(v, [](Vertex) { return true; });
      descent.next[v] = step.to;
      descent.ground[v] = step.is_slope || !field.present(v) ? Ground::slope : Ground::rim;
      if (step.has_tie && !has_ties.load(std::memory_order_relaxed)) has_ties = true;
    }
  });
  if (!has_ties) descent.ground = Buffer<Ground>();
  return descent;
}

}  // namespace morse_sandwich
