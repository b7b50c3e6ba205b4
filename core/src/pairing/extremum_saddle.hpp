// The bread of the sandwich: the pairs of dimensions 0 and d - 1 (the paper's section 5).
#pragma once

#include "pairing/critical_cells.hpp"
#include "pairing/integral_lines.hpp"
#include "pairing/merge_graph.hpp"

namespace morse_sandwich {

inline constexpr std::size_t kSaddlesPerTask = 1024;

/// Joins the two minima that end the unstable set of each critical edge. The node of a minimum is
/// its rank plus 1, and the arc of an edge is its rank.
template <Descending D>
MergeGraph trace_unstable_sets(const D& domain, const CriticalCellsByDimension& critical,
                               Team& team) {
  const CriticalCells &minima = critical[0], &edges = critical[1];
  MergeGraph graph(minima.size() + 1, edges.size());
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
  return graph;
}

/// Joins the maxima that end the stable set of each critical (d-1)-cell. The order is reversed:
/// the holes are the first nodes, and then come the maxima from the highest down, as the arcs do.
template <Ascending D>
MergeGraph trace_stable_sets(const D& domain, const CriticalCellsByDimension& critical,
                             Team& team) {
  const auto d = std::size_t(domain.dimension());
  const CriticalCells &saddles = critical[d - 1], &maxima = critical[d];
  MergeGraph graph(maxima.size() + domain.hole_count(), saddles.size());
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
  return graph;
}

/// Reads the pairs off the merged graph of `trace_unstable_sets`.
inline void pair_minima(const MergeGraph& graph, CriticalCellsByDimension& critical, Team& team) {
  team.each(critical[1].size(), [&](std::size_t arc) {
    if (const auto node = graph.victim(arc)) record_pair(critical, 0, node - 1, Rank(arc));
  });
}

/// The same for `trace_stable_sets`.
template <Ascending D>
void pair_maxima(const D& domain, const MergeGraph& graph, CriticalCellsByDimension& critical,
                 Team& team) {
  const auto d = std::size_t(domain.dimension());
  team.each(critical[d - 1].size(), [&](std::size_t arc) {
    const Rank saddle = critical[d - 1].size() - 1 - Rank(arc), node = graph.victim(arc);
    if (node >= domain.hole_count())
      record_pair(critical, d - 1, saddle, critical[d].size() - 1 - (node - domain.hole_count()));
    else if (node > 0)  // It closes a cavity. Propagation would find that too, but slowly.
      critical[d - 1].killer[saddle] = CriticalCells::kEssential;
  });
}

}  // namespace morse_sandwich
