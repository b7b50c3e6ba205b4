// The bread of the sandwich: the pairs of dimensions 0 and d - 1 (the paper's section 5).
#pragma once

#include <optional>

#include "pairing/critical_cells.hpp"
#include "pairing/integral_lines.hpp"
#include "pairing/merge_graph.hpp"

namespace morse_sandwich {

inline constexpr std::size_t kSaddlesPerTask = 1024;

/// Joins the two minima that end the unstable set of each critical edge.
template <Domain D>
void trace_unstable_sets(const D& domain, const CriticalCells& minima, const CriticalCells& edges,
                         MergeGraph& graph, Team& team) {
  IntegralLines lines(domain.field().size, team);
  team.slices(edges.holders().size(), kSaddlesPerTask, [&](auto begin, auto end, unsigned) {
    std::vector<std::uint32_t> trail, ends(2);
    for (const Vertex v : edges.holders().subspan(begin, end - begin)) {
      const auto node_below = [&](std::uint32_t component) {
        const Vertex start = domain.lower_neighbour(domain.root(v, component));
        const Vertex minimum =
            lines.follow(start, [&](Vertex u) { return domain.descend(u); }, trail);
        return 1 + minima.rank({minimum, 0});
      };
      ends[0] = node_below(0);
      for (std::uint32_t i = 0, count = domain.critical_count(v, 1); i < count; ++i) {
        ends[1] = node_below(i + 1);
        graph.set_arc(edges.rank({v, i}), ends);
      }
    }
  });
}

/// Joins the maxima that end the stable set of each critical (d-1)-cell, in the reversed order.
/// Each hole in the domain is a virtual maximum of its own.
template <Domain D>
void trace_stable_sets(const D& domain, const CriticalCells& saddles, const CriticalCells& maxima,
                       MergeGraph& graph, Team& team) {
  IntegralLines lines(domain.dual_size(), team);
  team.slices(saddles.holders().size(), kSaddlesPerTask, [&](auto begin, auto end, unsigned) {
    std::vector<std::uint32_t> trail, ends;
    for (const Vertex v : saddles.holders().subspan(begin, end - begin)) {
      std::uint32_t done = 0;
      const auto finish_up_to = [&](std::uint32_t i) {
        for (; done < i; ends.clear())
          graph.set_arc(saddles.size() - 1 - saddles.rank({v, done++}), ends);
      };
      domain.sides(v, [&](std::uint32_t i, std::uint32_t side) {
        finish_up_to(i);
        const auto top = lines.follow(side, [&](auto node) { return domain.ascend(node); }, trail);
        const std::uint32_t hole = top == kNone ? 0 : domain.hole(top);
        const std::uint32_t last = domain.hole_count() - 1 + maxima.size();
        if (hole != 0)
          ends.push_back(hole != kNone ? hole : last - maxima.rank(domain.maximum(top)));
      });
      finish_up_to(domain.critical_count(v, domain.dimension() - 1));
    }
  });
}

/// Pairs the minima, the maxima or both. The two union-finds run side by side.
template <Domain D>
void pair_extrema(const D& domain, MorseComplex& complex, bool minima, bool maxima, Team& team) {
  const auto d = std::size_t(domain.dimension());
  std::optional<MergeGraph> below, above;
  if (minima) {
    below.emplace(complex[0].size() + 1, complex[1].size());
    trace_unstable_sets(domain, complex[0], complex[1], *below, team);
  }
  if (maxima) {
    above.emplace(complex[d].size() + domain.hole_count(), complex[d - 1].size());
    trace_stable_sets(domain, complex[d - 1], complex[d], *above, team);
  }
  team.run(2, [&](std::size_t task, unsigned) {
    if (auto& graph = task == 0 ? below : above) graph->merge(team);
  });

  const auto pair = [&](std::size_t p, Rank birth, Rank death) {
    complex[p].killer[birth] = death;
    complex[p + 1].killer[death] = CriticalCells::kNegative;
  };
  if (minima)
    team.each(complex[1].size(), [&](std::size_t arc) {
      if (const auto node = below->victim(arc)) pair(0, node - 1, Rank(arc));
    });
  if (maxima)
    team.each(complex[d - 1].size(), [&](std::size_t arc) {
      const Rank saddle = complex[d - 1].size() - 1 - Rank(arc), node = above->victim(arc);
      if (node >= domain.hole_count())
        pair(d - 1, saddle, complex[d].size() - 1 - (node - domain.hole_count()));
      else if (node > 0)  // It closes a cavity. Propagation would find that too, but slowly.
        complex[d - 1].killer[saddle] = CriticalCells::kEssential;
    });
}

}  // namespace morse_sandwich
