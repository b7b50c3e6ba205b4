#include "features/basins.hpp"

#include <stdexcept>

#include "pairing/merge_graph.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

// An entry below the number of vertices is a vertex further down, and any other is final. Walking
// each line would mispredict its end, so two sweeps with no branch shorten the lines first.
void find_basins(std::span<std::uint32_t> steps, std::span<const Vertex> minima, Team& team) {
  const std::size_t size = steps.size();
  if (size + minima.size() >= kNone)
    throw std::invalid_argument("basins need fewer than 2^32 vertices and minima together");
  // Threads read one another's entries. Whichever value they see is on the same line.
  const auto get = [at = steps.data()](Vertex v) {
    return atomically(at[v]).load(std::memory_order_relaxed);
  };
  const auto set = [at = steps.data()](Vertex v, std::uint32_t to) {
    atomically(at[v]).store(to, std::memory_order_relaxed);
  };
  const auto each_slice = [&](auto body) {
    const std::size_t grain = std::clamp<std::size_t>(size / team.size() + 1, 1 << 16, 1 << 24);
    team.slices(size, grain, [&](std::size_t begin, std::size_t end, unsigned) {
      auto own = body;  // A copy, which the stores cannot change, and so stays in registers.
      own(Vertex(begin), Vertex(end));
    });
  };
  each_slice([=](Vertex begin, Vertex end) {
    for (Vertex v = begin; v < end; ++v) set(v, get(get(get(v))));
    for (Vertex v = end; v-- > begin;) set(v, get(get(get(v))));
  });
  team.each(minima.size(), [&](std::size_t ordinal) {
    if (get(minima[ordinal]) == minima[ordinal])
      set(minima[ordinal], kNone - 1 - std::uint32_t(ordinal));
  });
  each_slice([=](Vertex begin, Vertex end) {
    for (Vertex v = begin; v < end; ++v) {
      const Vertex next = get(v);
      if (next >= size) continue;
      std::uint32_t code = next == v ? kNone : get(next);
      if (code < size) [[unlikely]] {
        while (code < size) code = get(code);
        for (Vertex u = next, after; (after = get(u)) < size; u = after) set(u, code);
      }
      set(v, code);
    }
  });
}

void find_deaths(MergeTree& tree, Team& team) {
  MergeGraph graph(tree.minima.size() + 1, tree.arcs.size(), team);
  team.each(tree.arcs.size(), [&](std::size_t e) {
    graph.set_arc(e, std::array{1 + tree.arcs[e].basins[0], 1 + tree.arcs[e].basins[1]});
  });
  graph.merge(team);
  tree.deaths = filled(tree.minima.size(), kNone, team);
  team.each(tree.arcs.size(), [&](std::size_t e) {
    if (graph.victim(e) > 0) tree.deaths[graph.victim(e) - 1] = tree.arcs[e].saddle;
  });
}

}  // namespace morse_sandwich
