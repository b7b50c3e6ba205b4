// This file gives the merge tree as arcs, each with its vertices (Carr, Snoeyink and Axen, 2003).
// An arc and all the arcs that lead into it are one region of a Nest.
#include "features/nest.hpp"
#include "features/tally.hpp"
#include "morse_sandwich/merge_tree.hpp"
#include "support/union_find.hpp"

namespace morse_sandwich {
namespace {

struct Arc {
  Vertex source;
  /// The eldest minimum below it.
  std::uint32_t eldest;
  std::uint32_t parent = kNone;
};

/// Replays the merges. Where two components meet that both have a marker, their arcs end.
std::vector<Arc> find_arcs(const MergeTree& tree, Markers markers, Vertex limit, Team& team) {
  std::vector<Arc> arcs;
  Buffer<std::uint32_t> growing(tree.minima.size(), kNone);  // by the eldest of a component
  for (const std::int64_t marker : markers) {
    growing.at(std::size_t(marker)) = std::uint32_t(arcs.size());
    arcs.push_back({tree.minima[std::size_t(marker)], std::uint32_t(marker)});
  }
  UnionFind components(tree.minima.size());
  Pulse pulse(team);
  for (const auto [saddle, basins] : tree.arcs) {
    pulse();
    if (limit != kNone && !tree.field.before(saddle, limit)) break;
    const auto [elder, younger] =
        std::minmax({components.find(basins[0]), components.find(basins[1])});
    components.parents[younger] = elder;
    if (elder == younger || growing[younger] == kNone) continue;
    const std::array both{growing[elder], growing[younger]};
    if (both[0] == kNone) {  // The elder has no marker, so the younger's arc goes on.
      arcs[growing[elder] = both[1]].eldest = elder;
      continue;
    }
    // Several may meet at one vertex, which is still one node.
    const auto begun = std::ranges::find(both, saddle, [&](auto arc) { return arcs[arc].source; });
    const std::uint32_t above = growing[elder] =
        begun != both.end() ? *begun : std::uint32_t(arcs.size());
    if (above == arcs.size()) arcs.push_back({saddle, elder});
    arcs[above].eldest = elder;
    for (const std::uint32_t arc : both)
      if (arc != above) arcs[arc].parent = above;
  }
  return arcs;
}

}  // namespace

Branches branches(const MergeTree& tree, Markers markers, Team& team, Vertex limit) {
  const std::vector<Arc> arcs = find_arcs(tree, markers, limit, team);
  std::vector<std::uint32_t> order(arcs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{},
                           [&](std::uint32_t arc) { return arcs[arc].eldest; });
  std::vector<std::int64_t> sources, targets;
  for (const std::uint32_t arc : order) {
    sources.push_back(arcs[arc].source);
    const Vertex target = arcs[arc].parent == kNone ? limit : arcs[arcs[arc].parent].source;
    targets.push_back(target == kNone ? -1 : std::int64_t{target});
  }
  Branches found;
  const Buffer<std::int64_t> regions = label_nest(tree, sources, targets, found.labels, team);

  std::vector<std::int64_t> number(arcs.size());
  for (std::size_t i = 0; i < arcs.size(); ++i) number[order[i]] = regions[i] - 1;
  found.sources.resize(arcs.size()), found.parents.resize(arcs.size());
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
    found.sources[std::size_t(number[arc])] = arcs[arc].source;
    found.parents[std::size_t(number[arc])] =
        arcs[arc].parent == kNone ? -1 : number[arcs[arc].parent];
  }

  struct Extent {
    std::int64_t size = 0;
    Vertex last = kNone;
  };
  const bool is_one_part = limit == kNone && std::ranges::count(tree.deaths, kNone) == 1;
  const auto reach = [&](Extent& extent, Vertex v) {
    if (v != kNone && (extent.last == kNone || tree.field.before(extent.last, v))) extent.last = v;
  };
  const auto extents = tally<Extent>(
      found.labels, arcs.size(), team,
      [&](Extent& extent, Vertex begin, Vertex end) {
        extent.size += end - begin;
        for (Vertex v = begin; !is_one_part && v < end; ++v) reach(extent, v);
      },
      [&](Extent& extent, Extent more) { extent.size += more.size, reach(extent, more.last); });
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
    found.sizes.push_back(extents[arc].size);
    if (found.parents[arc] < 0) found.roots.push_back(is_one_part ? tree.last : extents[arc].last);
  }
  return found;
}

}  // namespace morse_sandwich
