// This file finds the cycle of an infinite class. No triangle kills such a class, so propagation
// can't give its cycle.
#pragma once

#include <queue>

#include "cycles/generators.hpp"

namespace morse_sandwich {

/// The shortest loop whose pivot is `edge`: it leaves the vertex through the edge's component of
/// the lower link, and returns through an earlier one. Any such loop is born there and never
/// bounds.
template <Walkable D, WholeStars Stars>
Loop shortest_handle(const D& domain, const Stars& stars, CriticalCell edge, const Metric& metric,
                     Team& team) {
  const Vertex birth = edge.vertex;
  struct Visit {
    double distance;
    std::uint32_t previous;
    bool is_exit;
  };
  Numbering<Vertex> number;
  std::vector<Visit> visits;
  using Candidate = std::pair<double, std::uint32_t>;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue;

  // A point that is not finite must not cut the graph.
  const auto edge_length = [&](Vertex a, Vertex b) {
    const double length = metric.length(a, b);
    return std::isfinite(length) ? length : 0;
  };
  const auto visit = [&](Vertex v) {
    const std::uint32_t i = number(v);
    if (i == visits.size()) visits.push_back({INFINITY, kNone, false});
    return i;
  };
  const auto relax = [&](std::uint32_t i, double distance, std::uint32_t previous) {
    if (distance >= visits[i].distance) return;
    visits[i].distance = distance;
    visits[i].previous = previous;
    queue.emplace(distance, i);
  };

  const std::uint32_t goal = visit(birth);
  stars.neighbours(birth, [&](Vertex u) {
    const LowerEdge spoke = domain.edge(birth, u);
    if (spoke.top != birth) return;
    const std::uint32_t component = domain.component(spoke), i = visit(u);
    if (component == edge.index + 1) relax(i, edge_length(birth, u), goal);
    visits[i].is_exit = component <= edge.index;
  });

  Pulse pulse(team);
  while (!queue.empty() && queue.top().second != goal) {
    const Candidate nearest = queue.top();
    queue.pop();
    const std::uint32_t i = nearest.second;
    if (nearest.first > visits[i].distance) continue;
    const Vertex v = number.keys()[i];
    stars.neighbours(v, [&](Vertex u) {
      pulse();
      if (u == birth ? visits[i].is_exit : domain.field().before(u, birth))
        relax(visit(u), nearest.first + edge_length(v, u), i);
    });
  }
  require(!queue.empty(), "an infinite class has a loop through its birth vertex");

  Loop loop{birth};
  for (auto i = visits[goal].previous; i != goal; i = visits[i].previous)
    loop.push_back(number.keys()[i]);
  return loop;
}

}  // namespace morse_sandwich
