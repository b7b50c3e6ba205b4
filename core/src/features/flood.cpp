// Segmentation and simplification. Both pour water in until it meets a marker's.
#include <stdexcept>
#include <utility>

#include "morse_sandwich/merge_tree.hpp"
#include "support/sort.hpp"
#include "support/union_find.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

using Arc = MergeTree::Arc;

/// By basin: the place of the marker that it ends up with, and the saddle over which it first
/// spills towards one, which is kNone for a marker's own.
struct Flood {
  Buffer<std::uint32_t> owners;
  Buffer<Vertex> spills;
};

Flood flood(std::size_t basins, std::span<const Arc> arcs, Markers markers, Team& team) {
  Flood flood{filled(basins, kNone, team), filled(basins, kNone, team)};
  for (std::size_t i = 0; i < markers.size(); ++i)
    flood.owners.at(std::size_t(markers[i])) = std::uint32_t(i);
  // A lake is the basins that have joined one another. Once it has an owner, it joins no more.
  UnionFind lakes(basins);
  Pulse pulse(team);
  for (const Arc& arc : arcs) {
    pulse();
    std::uint32_t a = lakes.find(arc.basins[0]), b = lakes.find(arc.basins[1]);
    if (flood.owners[a] == kNone) std::swap(a, b);
    if (flood.owners[a] == kNone) {
      lakes.unite(a, b);
    } else if (flood.owners[b] == kNone) {
      flood.owners[b] = flood.owners[a];
      flood.spills[b] = arc.saddle;
    }
  }
  for (std::uint32_t basin = 0; basin < basins; ++basin) {
    const std::uint32_t lake = lakes.find(basin);
    if (flood.owners[lake] == kNone)
      throw std::invalid_argument("a connected part of the domain has no marker");
    flood.owners[basin] = flood.owners[lake];
    flood.spills[basin] = flood.spills[lake];
  }
  return flood;
}

/// A filled pit is a new pass between all the peaks round it. Gives the peaks' arcs with those.
Buffer<Arc> arcs_after_filling(const MergeTree& peaks, const MergeTree& pits,
                               std::span<const Vertex> spills, Team& team) {
  constexpr std::size_t kGrain = 1 << 16, kRecent = 1 << 12;
  const Field& field = pits.field;
  std::vector<std::vector<Arc>> found(field.size / kGrain + 1);
  team.slices(field.size, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    std::vector<Vertex> higher;
    std::vector<std::array<std::uint32_t, 2>> recent(kRecent, {kNone, kNone});
    for (auto v = Vertex(begin); v < end; ++v) {
      const Vertex spill = pits.basins[v] == kNone ? kNone : spills[pits.basins[v]];
      if (spill == kNone || field.key(v) >= field.key(spill)) continue;
      // Its lower neighbours are under water too, and have their own turn.
      peaks.lower_neighbours(v, higher);
      for (const Vertex u : higher) {
        const std::array pass{spill, peaks.basins[u]};
        // A repeat does no harm, so a small table of recent passes is enough.
        if (std::exchange(recent[(pass[0] * 31 + pass[1]) % kRecent], pass) != pass)
          found[begin / kGrain].push_back({spill, {peaks.basins[spill], pass[1]}});
      }
    }
  });

  Buffer<Arc> added;
  for (const auto& part : found) added.insert(added.end(), part.begin(), part.end());
  if (added.size() >= kNone) throw std::bad_alloc();
  Buffer<SortItem> order(added.size());
  team.each(added.size(), [&](std::size_t i) {
    order[i] = {peaks.field.key(added[i].saddle), 0, std::uint32_t(i)};
  });
  sort_by_key(order, team);
  Buffer<Arc> arcs;
  arcs.reserve(peaks.arcs.size() + added.size());
  auto old = peaks.arcs.begin();
  for (const SortItem& item : order) {
    while (old != peaks.arcs.end() && peaks.field.key(old->saddle) <= item.key)
      arcs.push_back(*old++);
    arcs.push_back(added[item.payload]);
  }
  arcs.insert(arcs.end(), old, peaks.arcs.end());
  return arcs;
}

/// Moves each value to that of its basin's spill, if that comes later in the tree's order.
template <class T>
void level(const MergeTree& tree, std::span<const Vertex> spills, const T* from, T* out,
           Team& team) {
  const T* const values = static_cast<const T*>(tree.field.values);
  // Entry 0 is for the vertices of no basin. A minimum's own value moves nothing.
  Buffer<T> levels(spills.size() + 1, T{});
  team.each(spills.size(), [&](std::size_t basin) {
    levels[basin + 1] = values[spills[basin] == kNone ? tree.minima[basin] : spills[basin]];
  });
  using Key = decltype(ordered(T{}));
  const Key flip = tree.field.superlevel ? Key(~Key{0}) : Key{0};
  const std::uint32_t* const basins = tree.basins.data();
  team.slices(tree.field.size, 1 << 19, [=, at = levels.data()](auto begin, auto end, unsigned) {
    for (std::size_t v = begin; v < end; ++v) {
      const std::array<T, 2> choice{from[v], at[basins[v] + 1]};
      out[v] = choice[(basins[v] != kNone) &
                      (Key(ordered(choice[0]) ^ flip) < Key(ordered(choice[1]) ^ flip))];
    }
  });
}

}  // namespace

Buffer<std::int32_t> segment(const MergeTree& tree, Markers markers, Team& team) {
  team.begin("basins");
  const Flood flooded = flood(tree.minima.size(), tree.arcs, markers, team);
  Buffer<std::int32_t> labels(tree.basins.size());
  team.slices(labels.size(), 1 << 19, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t v = begin; v < end; ++v)
      labels[v] = tree.basins[v] == kNone ? 0 : std::int32_t(flooded.owners[tree.basins[v]] + 1);
  });
  return labels;
}

void simplify(const MergeTree* pits, Markers pit_markers, const MergeTree* peaks,
              Markers peak_markers, void* out, Team& team) {
  team.begin("simplification");
  (pits ? pits : peaks)->field.visit([&]<class T>(const T* values) {
    T* const result = static_cast<T*>(out);
    Buffer<Arc> arcs;
    if (pits) {
      const Flood filled = flood(pits->minima.size(), pits->arcs, pit_markers, team);
      level(*pits, filled.spills, values, result, team);
      if (peaks) arcs = arcs_after_filling(*peaks, *pits, filled.spills, team);
    }
    if (!peaks) return;
    const Flood cut = flood(peaks->minima.size(), pits ? arcs : peaks->arcs, peak_markers, team);
    level(*peaks, cut.spills, pits ? result : values, result, team);
  });
}

}  // namespace morse_sandwich
