// Segmentation and simplification both flood the merge tree from the markers. The basins are a
// minimum spanning forest that is rooted at the markers (Cousty et al., 2009). Filling the pits is
// a morphological reconstruction (Vincent, 1993).
#include <stdexcept>
#include <utility>

#include "features/basins.hpp"
#include "support/kruskal.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

using Arc = MergeTree::Arc;

/// By basin: the place of the marker that it ends up with, and the saddle over which it first
/// spills towards one, which is kNone for a marker's own. In a part with no marker, both are kNone.
struct Flood {
  Buffer<std::uint32_t> owners;
  Buffer<Vertex> spills;
};

Flood flood(std::size_t basins, std::span<const Arc> arcs, Markers markers, Team& team) {
  Flood flood{filled(basins, kNone, team), filled(basins, kNone, team)};
  for (std::size_t i = 0; i < markers.size(); ++i)
    flood.owners.at(std::size_t(markers[i])) = std::uint32_t(i);
  // A lake is the basins that have joined one another. Once it has an owner, it joins no more.
  UnionFind lakes(basins, team);
  const auto is_owned = [&](std::uint32_t lake) { return flood.owners[lake] != kNone; };
  sweep_arcs(
      lakes, arcs.size(), team, [&](std::size_t arc) { return arcs[arc].basins; },
      [&](std::uint32_t a, std::uint32_t b) { return (a == b) | (is_owned(a) & is_owned(b)); },
      [&](std::size_t arc, std::uint32_t a, std::uint32_t b) {
        if (!is_owned(a)) std::swap(a, b);
        if (!is_owned(a)) {
          lakes.unite(a, b);
        } else if (!is_owned(b)) {
          flood.owners[b] = flood.owners[a];
          flood.spills[b] = arcs[arc].saddle;
        }
      });
  team.each(basins, [&](std::size_t basin) {
    const std::uint32_t lake = lakes.root(std::uint32_t(basin));
    if (lake != basin)
      flood.owners[basin] = flood.owners[lake], flood.spills[basin] = flood.spills[lake];
  });
  return flood;
}

Flood flood_all(std::size_t basins, std::span<const Arc> arcs, Markers markers, Team& team) {
  Flood found = flood(basins, arcs, markers, team);
  if (std::ranges::count(found.owners, kNone))
    throw std::invalid_argument("a connected part of the domain has no marker");
  return found;
}

/// A pass between two peaks that lies in a pit rises as that is filled. Gives the arcs after that.
Buffer<Arc> arcs_after_filling(const MergeTree& peaks, const MergeTree& pits,
                               std::span<const Vertex> spills, Team& team) {
  Buffer<Arc> arcs(peaks.arcs.size());
  team.each(arcs.size(), [&](std::size_t i) {
    const auto [saddle, basins] = peaks.arcs[i];
    const Vertex spill = spills[pits.basin(saddle)];
    const bool rises = spill != kNone && pits.field.key(saddle) < pits.field.key(spill);
    arcs[i] = {rises ? spill : saddle, basins};
  });
  sort_arcs(arcs, team, [&](Vertex saddle) { return peaks.field.key(saddle); });
  return arcs;
}

/// By the complement of a vertex's code: the value that its basin is filled or cut to.
template <class T>
Buffer<T> levels_of(const MergeTree& tree, std::span<const Vertex> spills, Team& team) {
  const T* const values = static_cast<const T*>(tree.field.values);
  Buffer<T> levels(spills.size() + 1, T{});
  // A minimum's own value moves nothing.
  team.each(spills.size(), [&](std::size_t basin) {
    levels[basin + 1] = values[spills[basin] == kNone ? tree.minima[basin] : spills[basin]];
  });
  return levels;
}

/// Moves each value to its basin's level, if that comes later in the tree's order.
template <class T>
void move_to_levels(const MergeTree& tree, const T* MORSE_SANDWICH_RESTRICT levels,
                    std::size_t begin, std::size_t end, T* MORSE_SANDWICH_RESTRICT values) {
  using Key = decltype(ordered(T{}));
  const Key flip = tree.field.superlevel ? Key(~Key{0}) : Key{0};
  const std::uint32_t* const codes = tree.codes.data();
  for (std::size_t v = begin; v < end; ++v) {
    const auto basin = std::int32_t(~codes[v]);
    const T value = values[v], level = levels[basin];
    const bool moves = (basin != 0) & (Key(ordered(value) ^ flip) < Key(ordered(level) ^ flip));
    values[v] = std::bit_cast<T>(moves ? std::bit_cast<Key>(level) : std::bit_cast<Key>(value));
  }
}

}  // namespace

Buffer<std::int32_t> segment(const MergeTree& tree, Markers markers, Team& team, Vertex limit) {
  team.begin("basins");
  const auto is_in_time = [&](Vertex v) { return limit == kNone || tree.field.before(v, limit); };
  const auto last = std::ranges::partition_point(tree.arcs, is_in_time, &Arc::saddle);
  const Flood flooded = flood(tree.minima.size(), {tree.arcs.begin(), last}, markers, team);
  Buffer<std::int32_t> labels(tree.codes.size());
  team.slices(labels.size(), team.grain(labels.size(), 1 << 16, 1 << 19),
              [&](std::size_t begin, std::size_t end, unsigned) {
                for (std::size_t v = begin; v < end; ++v)
                  labels[v] =
                      tree.basin(v) == kNone ? 0 : std::int32_t(flooded.owners[tree.basin(v)] + 1);
                for (std::size_t v = begin; limit != kNone && v < end; ++v)
                  if (labels[v] != 0 && !is_in_time(Vertex(v))) labels[v] = 0;
              });
  return labels;
}

void simplify(const MergeTree* pits, Markers pit_markers, const MergeTree* peaks,
              Markers peak_markers, void* out, Team& team) {
  team.begin("simplification");
  (pits ? pits : peaks)->field.visit([&]<class T>(const T* values) {
    Buffer<T> floors, ceilings;
    Buffer<Arc> arcs;
    if (pits) {
      const Flood filled = flood_all(pits->minima.size(), pits->arcs, pit_markers, team);
      floors = levels_of<T>(*pits, filled.spills, team);
      if (peaks) arcs = arcs_after_filling(*peaks, *pits, filled.spills, team);
    }
    if (peaks) {
      const Flood cut =
          flood_all(peaks->minima.size(), pits ? arcs : peaks->arcs, peak_markers, team);
      ceilings = levels_of<T>(*peaks, cut.spills, team);
    }
    T* const result = static_cast<T*>(out);
    team.slices((pits ? pits : peaks)->field.size, 1 << 19,
                [&](std::size_t first, std::size_t stop, unsigned) {
                  constexpr std::size_t kFitsInCache = 1 << 11;
                  for (std::size_t begin = first; begin < stop; begin += kFitsInCache) {
                    const std::size_t end = std::min(stop, begin + kFitsInCache);
                    std::copy(values + begin, values + end, result + begin);
                    vectorised([&] {
                      if (pits) move_to_levels(*pits, floors.data(), begin, end, result);
                      if (peaks) move_to_levels(*peaks, ceilings.data(), begin, end, result);
                    });
                  }
                });
  });
}

}  // namespace morse_sandwich
