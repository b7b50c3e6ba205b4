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

/// Among the lower neighbours that `admits` lets through.
template <Descending D, class Admits>
SteepestStep steepest_step(const D& domain, const Metric& metric, Vertex v, Admits&& admits) {
  constexpr double kNoWay = -2, kLevel = -1;
  const Field& field = domain.field();
  const Metric::Point here = metric.position(v);
  SteepestStep step{v};
  double steepest = kNoWay;
  domain.lower_neighbours(v, [&](Vertex u) {
    if (!admits(u)) return;
    double slope = kLevel;
    if (field.key(u) != field.key(v)) {
      const double drop = field.visit([&](auto* at) { return difference(at[v], at[u]); });
      slope = std::max(0.0, std::abs(drop) / metric.length(here, metric.position(u)));
    }
    (slope > kLevel ? step.is_slope : step.has_tie) = true;
    if (slope > steepest) steepest = slope, step.to = u;
  });
  return step;
}

template <Descending D>
Descent steepest_descent(const D& domain, const Metric& metric, Team& team) {
  if constexpr (requires { domain.lattice(); })
    if (const auto lengths = even_steps(domain.lattice(), metric))
      return domain.steepest_descent(*lengths, team);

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
