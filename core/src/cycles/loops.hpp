// This file splits the edges of a 1-cycle into closed loops.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "morse_sandwich/metric.hpp"

namespace morse_sandwich {

/// Vertices in walking order; the last is joined to the first.
using Loop = std::vector<Vertex>;
using Edge = std::array<Vertex, 2>;

/// The same number for both directions of an edge.
inline std::uint64_t key_of(Vertex a, Vertex b) {
  return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
}

template <class OnEdge>
void for_each_edge(const Loop& loop, OnEdge&& on_edge) {
  for (std::size_t i = 0; i < loop.size(); ++i)
    on_edge(loop[i], loop[i + 1 < loop.size() ? i + 1 : 0]);
}

double length(const Loop& loop, const Metric& metric);
double length(const std::vector<Loop>& loops, const Metric& metric);

/// Sums the edges modulo 2, and splits the cycle into loops that visit no vertex twice.
std::vector<Loop> split_into_loops(const std::vector<Edge>& edges);
/// The sum modulo 2 of a cycle and one more loop, split in the same way.
std::vector<Loop> sum_of(const std::vector<Loop>& loops, const Loop& other);

}  // namespace morse_sandwich
