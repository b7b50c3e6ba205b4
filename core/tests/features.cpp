// Merge trees and what comes from them: a grid on one thread against the same mesh on several.
#include <algorithm>
#include <cstring>
#include <map>
#include <numeric>
#include <set>

#include "checks.hpp"
#include "morse_sandwich/basins.hpp"
#include "morse_sandwich/merge_tree.hpp"
#include "morse_sandwich/surfaces.hpp"

namespace morse_sandwich {
namespace {

using Ids = std::vector<std::int64_t>;

/// The minima that never die, and every (skip + 1)th that does.
Ids some_markers(const MergeTree& tree, std::size_t skip) {
  Ids markers;
  for (std::size_t i = 0; i < tree.minima.size(); ++i)
    if (tree.deaths[i] == kNone || i % (skip + 1) == 0) markers.push_back(std::int64_t(i));
  return markers;
}

void expect_closed(const Surfaces& found) {
  std::map<std::array<std::uint32_t, 2>, int> sides;
  for (std::size_t i = 0; i < found.corners.size(); ++i) {
    const std::size_t next = found.width == 2 ? i : i - i % 3 + (i + 1) % 3;
    expect(found.corners[i] < found.points.size(), "a surface has a corner out of range");
    sides[{std::min(found.corners[i], found.corners[next]),
           std::max(found.corners[i], found.corners[next])}] ^= 1;
  }
  for (const auto& side : sides) expect(side.second == 0, "a surface is not closed");
}

/// With every minimum kept.
void expect_graphs(const GridShape& grid, std::span<const Simplices> mesh, const MergeTree& tree,
                   Labels labels, std::size_t basins, const Metric& metric) {
  Team one(1), several(7);
  const Field& field = tree.field;
  expect(lowest_passes(grid, field, labels, one) == lowest_passes(mesh, field, labels, several),
         "a grid's passes differ from its mesh's");
  const auto weights = vertex_weights(mesh, labels, metric, several);
  std::int64_t in_basins = 0;
  for (const BasinSums& sums : sum_basins(labels, basins, field, {weights, {}}, metric, several))
    in_basins += std::int64_t(sums.count);
  const Branches arcs = branches(tree, some_markers(tree, 0), several);
  expect(std::reduce(arcs.sizes.begin(), arcs.sizes.end()) == in_basins,
         "a tree's arcs and the basins hold different vertices");

  for (const auto& pairing : {sandwich(grid, field, one), sandwich(mesh, field, several)}) {
    const Pairs pairs = pairing->pairs(one);
    Ids minima, merges, survivors, loops;
    for (std::size_t row = 0; row < pairs.size(); ++row) {
      if (pairs.dimension[row] == 1) loops.push_back(std::int64_t(loops.size()));
      if (pairs.dimension[row] > 0) continue;
      minima.push_back(pairs.birth_vertex[row]);
      (pairs.is_finite[row] ? merges : survivors).push_back(minima.back());
    }
    const Skeleton lines = pairing->skeleton({minima, merges, survivors, loops}, metric, several);
    std::set<std::int64_t> nodes(minima.begin(), minima.end());
    for (std::size_t i = 0; i < lines.lengths.size(); ++i)
      for (const std::int64_t at : {lines.offsets[i], lines.offsets[i + 1] - 1})
        nodes.insert(lines.vertices[std::size_t(at)]);
    expect(nodes.size() + loops.size() + merges.size() == lines.lengths.size() + minima.size(),
           "a skeleton has the wrong Euler characteristic");
  }
}

}  // namespace

void check_features(const GridShape& grid, std::span<const std::int64_t> ids, const Field& field,
                    std::size_t skip) {
  const Simplices block{ids.data(), ValueType::i64, ids.size() / 4, 4};
  const std::span mesh(&block, 1);
  Team one(1), several(7);
  Metric metric;
  std::vector<double> ticks(std::ranges::max(grid.size));
  std::iota(ticks.begin(), ticks.end(), 0);
  for (std::size_t a = 0; a < 3; ++a) metric.axes[a] = std::span(ticks).first(grid.size[a]);
  const std::array trees{merge_tree(grid, field, {&metric}, one),
                         merge_tree(mesh, field, {}, several)};
  expect(trees[0].deaths == trees[1].deaths, "a grid's merge tree differs from its mesh's");

  const Ids markers = some_markers(trees[0], skip);
  const auto labels = segment(trees[0], markers, several);
  for (std::size_t i = 0; i < markers.size(); ++i)
    expect(labels[trees[0].minima[std::size_t(markers[i])]] == std::int32_t(i + 1),
           "a basin lacks its minimum");

  for (const MergeTree& shared : {merge_tree(grid, field, {&metric, true}, several),
                                  merge_tree(mesh, field, {&metric, true}, several)})
    expect(std::ranges::equal(shared.deaths, trees[0].deaths,
                              [&](Vertex a, Vertex b) {
                                return a == b ||
                                       (a != kNone && b != kNone && field.key(a) == field.key(b));
                              }),
           "sharing the plateaus changes the value of a death");

  expect_graphs(grid, mesh, trees[0], labels, markers.size(), metric);

  Ids births, deaths;
  for (const std::int64_t i : std::span(markers).first(std::min<std::size_t>(markers.size(), 20))) {
    const Vertex death = trees[0].deaths[std::size_t(i)];
    births.push_back(trees[0].minima[std::size_t(i)]);
    deaths.push_back(death == kNone ? -1 : std::int64_t{death});
  }
  std::array<std::vector<double>, 2> filled;
  std::array<Nest, 2> nests;
  for (std::size_t i = 0; i < 2; ++i) {
    filled[i].resize(field.size);
    simplify(&trees[i], markers, nullptr, {}, filled[i].data(), i ? several : one);
    nests[i] = nest(trees[i], births, deaths, i ? several : one);
  }
  expect(nests[0].labels == nests[1].labels, "a grid's regions differ from its mesh's");
  expect(std::memcmp(filled[0].data(), filled[1].data(), field.size * sizeof(double)) == 0,
         "a grid is filled otherwise than its mesh");

  if (std::ranges::count(grid.size, 1u) > 1 || field.size > 10'000) return;
  const std::vector<double> levels(births.size(), 1);
  const Regions regions{{nests[0].labels.data(), nests[0].label_type, field.size},
                        nests[0].stops,
                        nests[0].regions,
                        levels};
  expect_closed(surfaces(grid, field, regions, metric, {}, several));
  expect_closed(surfaces(mesh, field, regions, metric, several));
  expect(singular_vertices(mesh, field.size, one).size() == field.size, "a vertex lacks its flag");
}

}  // namespace morse_sandwich
