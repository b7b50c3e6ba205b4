#include "cycles/loops.hpp"

#include <utility>

#include "cycles/invariant.hpp"
#include "support/bits.hpp"
#include "support/numbering.hpp"

namespace morse_sandwich {

double length(const Loop& loop, const Metric& metric) {
  double sum = 0;
  Metric::Point from = loop.empty() ? Metric::Point{} : metric.position(loop[0]);
  for_each_edge(loop, [&](Vertex, Vertex b) {
    const Metric::Point to = metric.position(b);
    sum += metric.length(std::exchange(from, to), to);
  });
  return sum;
}

double length(const std::vector<Loop>& loops, const Metric& metric) {
  double sum = 0;
  for (const Loop& loop : loops) sum += length(loop, metric);
  return sum;
}

std::vector<Loop> split_into_loops(const std::vector<Edge>& given) {
  std::vector<std::uint64_t> edges;
  for (const auto [a, b] : given) edges.push_back(key_of(a, b));
  cancel_pairs(edges);

  // Half-edge h leaves vertex `from[h]`, and h ^ 1 is its twin. Each vertex has a list of them.
  Numbering<Vertex> number;
  std::vector<std::uint32_t> from(2 * edges.size()), next(from.size()), head(from.size(), kNone);
  for (std::uint32_t h = 0; h < from.size(); ++h) {
    from[h] = number(Vertex(edges[h / 2] >> (h % 2 ? 0 : 32)));
    next[h] = std::exchange(head[from[h]], h);
  }

  std::vector<Loop> loops;
  std::vector<bool> walked(edges.size());
  std::vector<std::uint32_t> path, place_in_path(number.size(), kNone);
  for (std::uint32_t start = 0; start < number.size(); ++start) {
    for (std::uint32_t v = start;;) {
      if (const std::uint32_t first = place_in_path[v]; first != kNone) {
        Loop& loop = loops.emplace_back();
        for (std::size_t i = first; i < path.size(); ++i) {
          loop.push_back(number.keys()[path[i]]);
          place_in_path[path[i]] = kNone;
        }
        path.resize(first);
      }
      std::uint32_t& h = head[v];
      while (h != kNone && walked[h / 2]) h = next[h];
      if (h == kNone) break;
      walked[h / 2] = true;
      place_in_path[v] = std::uint32_t(path.size());
      path.push_back(v);
      v = from[h ^ 1];
    }
    require(path.empty(), "every vertex of a cycle has an even degree");
  }
  return loops;
}

std::vector<Loop> sum_of(const std::vector<Loop>& loops, const Loop& other) {
  std::vector<Edge> edges;
  const auto add = [&](Vertex a, Vertex b) { edges.push_back({a, b}); };
  for (const Loop& loop : loops) for_each_edge(loop, add);
  for_each_edge(other, add);
  return split_into_loops(edges);
}

}  // namespace morse_sandwich
