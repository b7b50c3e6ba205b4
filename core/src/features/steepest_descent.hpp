// The steepest way down, by world distance. The gradient's descent takes any lower neighbour, so
// basins and lines that followed it would lean along an axis.
#pragma once

#include "grid/steepest.hpp"
#include "pairing/domain.hpp"

namespace morse_sandwich {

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
      constexpr double kNoWay = -2, kLevel = -1;
      const Metric::Point here = metric.position(v);
      double steepest = kNoWay;
      descent.next[v] = v;
      domain.lower_neighbours(v, [&](Vertex u) {
        double slope = kLevel;
        if (field.key(u) != field.key(v)) {
          const double drop =
              field.visit([&](auto* at) { return as_number(at[v]) - as_number(at[u]); });
          slope = std::max(0.0, std::abs(drop) / metric.length(here, metric.position(u)));
        } else if (!has_ties.load(std::memory_order_relaxed)) {
          has_ties = true;
        }
        if (slope > steepest) steepest = slope, descent.next[v] = u;
      });
      descent.ground[v] = steepest > kLevel || !field.present(v) ? Ground::slope : Ground::rim;
    }
  });
  if (!has_ties) descent.ground = Buffer<Ground>();
  return descent;
}

}  // namespace morse_sandwich
