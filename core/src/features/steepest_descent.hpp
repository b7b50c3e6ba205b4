// The steepest way down, by world distance. The gradient's descent takes any lower neighbour, so
// basins and lines that followed it would lean along an axis.
#pragma once

#include "grid/steepest.hpp"
#include "pairing/domain.hpp"

namespace morse_sandwich {

struct SteepestStep {
  /// The vertex itself, if there is no way down.
  Vertex to;
  /// Whether any lower neighbour has a lower value, and whether any has the same.
  bool is_slope = false, has_tie = false;
};

/// The steepest of the steps from one vertex to the lower neighbours that it is offered.
class Steepest {
 public:
  Steepest(const Field& field, const Metric& metric, Vertex v)
      : field_(field), metric_(metric), from_(v), here_(metric.position(v)), step_{v} {}

  void offer(Vertex u) {
    double slope = kLevel;
    if (field_.key(u) != field_.key(from_)) {
      const double drop = field_.visit([&](auto* at) { return difference(at[from_], at[u]); });
      slope = std::max(0.0, std::abs(drop) / metric_.length(here_, metric_.position(u)));
    }
    (slope > kLevel ? step_.is_slope : step_.has_tie) = true;
    if (slope > steepest_) steepest_ = slope, step_.to = u;
  }

  SteepestStep step() const { return step_; }

 private:
  static constexpr double kNoWay = -2, kLevel = -1;

  const Field& field_;
  const Metric& metric_;
  Vertex from_;
  Metric::Point here_;
  SteepestStep step_;
  double steepest_ = kNoWay;
};

/// Among the lower neighbours that `admits` lets through.
template <Descending D, class Admits>
SteepestStep steepest_step(const D& domain, const Metric& metric, Vertex v, Admits&& admits) {
  Steepest found(domain.field(), metric, v);
  domain.lower_neighbours(v, [&](Vertex u) {
    if (admits(u)) found.offer(u);
  });
  return found.step();
}

template <Descending D>
  requires requires(const D domain) { domain.lattice(); }
Descent steepest_descent(const D& domain, const Metric& metric, Team& team) {
  return domain.steepest_descent(metric, team);
}

template <Descending D>
Descent steepest_descent(const D& domain, const Metric& metric, Team& team) {
  const Field& field = domain.field();
  Descent descent{Buffer<Vertex>(field.size), Buffer<Ground>(field.size)};
  std::atomic<bool> has_ties = false;
  team.slices(field.size, 1 << 12, [&](std::size_t begin, std::size_t end, unsigned) {
    for (auto v = Vertex(begin); v < end; ++v) {
      const SteepestStep step = steepest_step(domain, metric, v, [](Vertex) { return true; });
      descent.next[v] = step.to;
      descent.ground[v] = step.is_slope || !field.present(v) ? Ground::slope : Ground::rim;
      if (step.has_tie && !has_ties.load(std::memory_order_relaxed)) has_ties = true;
    }
  });
  if (!has_ties) descent.ground = Buffer<Ground>();
  return descent;
}

}  // namespace morse_sandwich
