// Merge trees and what comes from them: a grid on one thread against the same mesh on several.
#include <algorithm>
#include <cstring>
#include <map>
#include <numeric>

#include "checks.hpp"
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

}  // namespace

void check_features(const GridShape& grid, std::span<const std::int64_t> ids, const Field& field,
                    std::size_t skip) {
  const Simplices block{ids.data(), ValueType::i64, ids.size() / 4, 4};
  const std::span mesh(&block, 1);
  Team one(1), several(4);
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
