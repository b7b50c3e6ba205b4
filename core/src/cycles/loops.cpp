#include "cycles/loops.hpp"

#include <utility>

#include "support/bits.hpp"
#include "support/numbering.hpp"

namespace morse_sandwich {

double length(const Loop& loop, const Metric& metric) {
  double sum = 0;
  for_each_edge(loop, [&](Vertex a, Vertex b) { sum += metric.length(a, b); });
  return sum;
}

std::vector<Loop> split_into_loops(std::vector<Edge> edges) {
  for (Edge& edge : edges)
    if (edge[0] > edge[1]) std::swap(edge[0], edge[1]);
  cancel_pairs(edges);

  // Half-edge h leaves vertex `from[h]`, and h ^ 1 is its twin. Each vertex has a list of them.
  Numbering<Vertex> number;
  std::vector<std::uint32_t> from(2 * edges.size()), next(from.size()), head(from.size(), kNone);
  for (std::uint32_t h = 0; h < from.size(); ++h) {
    from[h] = number(edges[h / 2][h % 2]);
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
  }
  return loops;
}

}  // namespace morse_sandwich
