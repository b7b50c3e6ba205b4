// Seeded property tests of the core alone, made to run under the sanitizers. Usage: [ROUNDS]
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <numeric>
#include <random>
#include <set>
#include <stdexcept>
#include <utility>

#include "checks.hpp"
#include "morse_sandwich/blocks.hpp"
#include "morse_sandwich/merge_tree.hpp"
#include "morse_sandwich/rips.hpp"
#include "morse_sandwich/sandwich.hpp"
#include "morse_sandwich/subdivide.hpp"

namespace {

using namespace morse_sandwich;
using Row = std::array<std::int64_t, 3>;
using Rows = std::multiset<Row>;

std::mt19937 generator;
std::size_t pick(std::size_t below) { return generator() % below; }

struct Sample {
  Sample(std::size_t size) : values(size), keep(size), superlevel(pick(2)) {
    const std::size_t levels = pick(2) ? 3 : 1000, holes = pick(3) ? 0 : pick(30);
    for (float& value : values) value = pick(100) < holes / 4 ? NAN : float(pick(levels));
    for (std::uint8_t& flag : keep) flag = pick(100) >= holes;
    if (pick(2)) wide.assign(values.begin(), values.end());
  }
  Field field() const {
    if (wide.empty())
      return {values.data(), ValueType::f32, values.size(), superlevel, keep.data()};
    return {wide.data(), ValueType::f64, wide.size(), superlevel, keep.data()};
  }

  std::vector<float> values;
  std::vector<double> wide;  // The same values, or none. A line packs these into 128 bits.
  std::vector<std::uint8_t> keep;
  bool superlevel;
};

/// The textbook reduction, on every face of rows of four ids.
Rows reduce(const std::vector<std::int64_t>& ids, const Sample& sample) {
  std::vector<std::int64_t> order;
  for (std::size_t v = 0; v < sample.values.size(); ++v)
    if (sample.keep[v] && !std::isnan(sample.values[v])) order.push_back(std::int64_t(v));
  std::ranges::stable_sort(order, {},
                           [&](std::int64_t v) { return sample.values[std::size_t(v)]; });
  if (sample.superlevel) std::ranges::reverse(order);
  std::map<std::int64_t, std::size_t> ordinal;
  for (const std::int64_t v : order) ordinal.emplace(v, ordinal.size());

  using Face = std::set<std::size_t, std::greater<>>;
  std::map<Face, std::size_t> faces;
  for (std::size_t row = 0; row < ids.size(); row += 4)
    for (unsigned subset = 1; subset < 16; ++subset) {
      Face face;
      for (unsigned i = 0; i < 4; ++i)
        if (subset >> i & 1 && ordinal.contains(ids[row + i])) face.insert(ordinal[ids[row + i]]);
      if (!face.empty()) faces[face];
    }

  std::vector<Row> classes;
  std::map<std::size_t, Face> by_pivot;
  for (auto& [face, place] : faces) {
    place = classes.size();
    const std::int64_t top = order[*face.begin()];
    classes.push_back({std::int64_t(face.size()) - 1, top, -1});
    Face column;
    for (const std::size_t dropped : face) {
      Face facet = face;
      if (facet.erase(dropped), !facet.empty()) column.insert(faces.at(facet));
    }
    while (!column.empty() && by_pivot.contains(*column.begin()))
      for (const std::size_t entry : by_pivot[*column.begin()])
        if (!column.erase(entry)) column.insert(entry);
    if (column.empty()) continue;
    classes[*column.begin()][2] = classes.back()[2] = top;
    by_pivot[*column.begin()] = column;
  }
  std::erase_if(classes, [](const Row& row) { return row[1] == row[2]; });
  return {classes.begin(), classes.end()};
}

/// Where the vertices are: on a grid's own lattice, and for a mesh at random.
struct Places {
  Places(const GridShape& grid, std::size_t) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto step = double(1 + pick(2));
      for (std::size_t i = 0; i < grid.size[axis]; ++i) numbers[axis].push_back(step * double(i));
      metric.axes[axis] = numbers[axis];
      metric.period[axis] = grid.periodic[axis] ? step * double(grid.size[axis]) : 0;
    }
  }
  Places(std::span<const Simplices> cells, std::size_t size) : mesh(cells) {
    while (numbers[0].size() < 3 * size) numbers[0].push_back(double(pick(5)));
    metric.points = numbers[0];
  }

  std::array<std::vector<double>, 3> numbers;
  std::span<const Simplices> mesh;
  Metric metric;
};

/// The pairs, once they and their cycles are seen to be the same on one thread and on several.
template <class Domain>
Rows solve(const Domain& domain, const Sample& sample) {
  std::array<Rows, 2> rows;
  std::array<Cycles, 2> cycles;
  std::array<std::vector<std::int64_t>, 2> rings;
  const bool tighten = pick(2);
  const Places places(domain, sample.values.size());
  for (std::size_t run = 0; run < 2; ++run) {
    Team team(run == 0 ? 1 : 7);
    const auto result = sandwich(domain, sample.field(), team);
    const Pairs pairs = result->pairs(team);
    for (std::size_t i = 0; i < pairs.size(); ++i)
      rows[run].insert({pairs.dimension[i], pairs.birth_vertex[i],
                        pairs.is_finite[i] ? pairs.death_vertex[i] : -1});
    std::vector<std::int64_t> classes(
        std::size_t(std::min<std::ptrdiff_t>(300, std::ranges::count(pairs.dimension, 1))));
    std::iota(classes.begin(), classes.end(), 0);
    cycles[run] = result->cycles(classes, Metric{}, tighten, team);
    rings[run] = check_rings(*result, sample.field(), places.mesh, places.metric, team);
  }
  expect(rings[0] == rings[1], "threads changed a ring or a membrane");
  expect(rows[0] == rows[1] && cycles[0].edges == cycles[1].edges, "threads changed the result");
  return rows[0];
}

Rows solve_mesh(const std::vector<std::int64_t>& ids, const Sample& sample) {
  const Simplices block{ids.data(), ValueType::i64, ids.size() / 4, 4};
  return solve(std::span(&block, 1), sample);
}

std::vector<std::int64_t> triangulate(const GridShape& grid) {
  const auto [nx, ny, nz] = grid.size;
  const std::size_t mirrored = nx > 1 ? 0 : ny > 1 ? 1 : 2;
  std::vector<std::int64_t> ids;
  for (std::size_t v = 0; v < nx * ny * nz; ++v) {
    std::array<std::size_t, 3> walk{0, 1, 2};
    do {
      std::array at{v % nx, v / nx % ny, v / nx / ny};
      const auto id = [&] { return std::int64_t(at[0] + nx * (at[1] + ny * at[2])); };
      ids.push_back(id());
      for (const std::size_t axis : walk) {
        const std::size_t n = grid.size[axis], next = at[axis] + (axis == mirrored ? n - 1 : n + 1);
        if (grid.periodic[axis] || next / n == 1) at[axis] = next % n;
        ids.push_back(id());
      }
    } while (std::ranges::next_permutation(walk).found);
  }
  return ids;
}

void check_grid(std::array<std::size_t, 3> size) {
  GridShape grid{size};
  for (std::size_t axis = 0; axis < 3; ++axis) grid.periodic[axis] = size[axis] > 2 && !pick(3);
  const Sample sample(size[0] * size[1] * size[2]);
  const auto ids = triangulate(grid);
  const Rows rows = solve(grid, sample);
  expect(rows == solve_mesh(ids, sample), "a grid differs from the same complex as a mesh");
  Team team(1);
  check_features(grid, ids, sample.field(), pick(4));
  check_reversed(grid, sample.field(), team);
  const Simplices cells{ids.data(), ValueType::i64, ids.size() / 4, 4};
  const std::size_t shortcuts = check_plain_links(cells, sample.field(), team);
  expect(shortcuts > 0 || std::ranges::min(size) < 10, "PlainMatcher took no vertex of a volume");
  if (sample.values.size() < 70) expect(rows == reduce(ids, sample), "a grid's pairs are wrong");
}

/// Takes cells out of a grid, repeats some and joins vertices, which gives every kind of link.
void check_damaged_grid() {
  const GridShape grid{{3 + pick(2), 3 + pick(2), pick(4) ? 3 + pick(2) : 1}};
  const Sample sample(grid.size[0] * grid.size[1] * grid.size[2]);
  const auto whole = triangulate(grid);
  std::vector<std::int64_t> ids;
  const std::size_t lost = pick(2) * pick(30), repeated = pick(2);
  for (auto row = whole.begin(); row != whole.end(); row += 4)
    for (int copies = (pick(100) >= lost) + (pick(200) < repeated); copies > 0; --copies)
      ids.insert(ids.end(), row, row + 4);
  const auto any = [&] { return std::int64_t(pick(sample.values.size())); };
  for (std::size_t joins = pick(3); joins > 0; --joins) {
    const std::int64_t gone = any();
    std::ranges::replace(ids, gone, any());
  }
  expect(solve_mesh(ids, sample) == reduce(ids, sample), "a damaged grid's pairs are wrong");
  Team team(1);
  check_plain_links({ids.data(), ValueType::i64, ids.size() / 4, 4}, sample.field(), team);
}

/// On a torus, the two connectivities are each other's dual in the reversed order.
void check_cubes(std::array<std::size_t, 3> size) {
  GridShape grid{size, {}, pick(2) ? Connectivity::faces : Connectivity::corners};
  Sample sample(size[0] * size[1] * size[2]);
  for (std::size_t axis = 0; axis < 3; ++axis) grid.periodic[axis] = size[axis] > 2 && !pick(3);
  const Rows rows = solve(grid, sample);
  Team team(3);
  const Metric indices;
  const auto minima = merge_tree(grid, sample.field(), pick(2) ? &indices : nullptr, team).minima;
  expect(std::ssize(minima) == std::ranges::count(rows, 0, [](Row row) { return row[0]; }),
         "a cubical merge tree differs from the pairs");

  if (std::ranges::count(size, 2u) > 0) return;
  const std::int64_t d = 3 - std::ranges::count(size, 1u);
  sample.wide.clear();
  std::ranges::fill(sample.keep, 1);
  std::ranges::replace_if(sample.values, [](float x) { return std::isnan(x); }, 0.f);
  Rows dual;
  for (const auto& [p, birth, death] :
       solve(GridShape{size, {true, true, true}, Connectivity::faces}, sample))
    dual.insert(death < 0 ? Row{d - p, birth, -1} : Row{d - 1 - p, death, birth});
  sample.superlevel ^= true;
  expect(dual == solve(GridShape{size, {true, true, true}, Connectivity::corners}, sample),
         "the two connectivities are not dual");
}

/// The distance to a circle, with noise. Its ring is long enough to be cut short and rounded off.
void check_wide_hole() {
  const GridShape grid{{17, 16, 7}, {}, Connectivity(pick(3))};
  Sample sample(17 * 16 * 7);
  sample.wide.clear(), sample.superlevel = false;
  for (std::size_t v = 0; v < sample.values.size(); ++v) {
    const float x = float(v % 17) - 8, y = float(v / 17 % 16) - 7.5f, z = float(v / 17 / 16) - 3;
    sample.values[v] = std::hypot(std::hypot(x, y) - 7, z + x / 4) + float(pick(10)) / 20;
    sample.keep[v] = 1;
  }
  expect(std::ranges::count(solve(grid, sample), 1, [](Row row) { return row[0]; }) > 0,
         "a circle has no loop");
}

/// Cuts the grid in two along each axis where it can, and merges the blocks two at a time.
void check_blocks(std::array<std::size_t, 3> size) {
  const GridShape grid{size, {}, pick(2) ? Connectivity::faces : Connectivity::simplices};
  const Sample sample(size[0] * size[1] * size[2]);
  const Rules rules{3 - int(std::ranges::count(size, 1u)), ValueType::f32, sample.superlevel};
  if (rules.dimension < 2) return;
  std::array<std::vector<std::int64_t>, 3> ids;
  std::array<std::size_t, 3> cut;
  for (std::size_t axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
    for (std::size_t i = 0; i < size[axis]; ++i) ids[axis].push_back(std::int64_t(i * stride));
    cut[axis] = size[axis] > 2 ? 1 + pick(size[axis] - 2) : 0;
  }
  Rows rows;
  std::vector<BlockSummary> summaries;
  const auto take = [&](Reduced reduced) {
    for (std::int64_t p = 0; p < 3; ++p)
      for (const auto& [birth, death] : reduced.pairs[std::size_t(p)])
        if (!birth.removed) rows.insert({p, birth.vertex, death.removed ? -1 : death.vertex});
    summaries.push_back(std::move(reduced.summary));
  };
  Team team(3);
  for (unsigned corner = 0; corner < 8; ++corner) {
    Block block{{}, {}, grid.connectivity};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const bool is_second = corner >> axis & 1;
      const std::span all = ids[axis];
      block.ids[axis] =
          is_second ? all.subspan(cut[axis]) : all.first(cut[axis] ? cut[axis] + 1 : 0);
      block.shared[axis] = {is_second && cut[axis] > 0, !is_second};
    }
    std::vector<float> values;
    std::vector<std::uint8_t> keep;
    for (const auto z : block.ids[2])
      for (const auto y : block.ids[1])
        for (const auto x : block.ids[0]) {
          values.push_back(sample.values[std::size_t(x + y + z)]);
          keep.push_back(sample.keep[std::size_t(x + y + z)]);
        }
    if (values.empty()) continue;
    take(reduce_block(block,
                      {values.data(), rules.type, values.size(), rules.superlevel, keep.data()},
                      rules, team));
    if (summaries.size() == 2) take(merge_summaries(std::exchange(summaries, {}), rules, team));
  }
  for (const Cell& cell : summaries[0].cells[0])
    if (!cell.removed) rows.insert({0, cell.vertex, -1});
  expect(rows == solve(grid, sample), "a grid has other pairs in blocks");
}

/// Any ids at all give the right pairs or an error.
void fuzz_mesh() {
  const Sample sample(1 + pick(pick(4) ? 12 : 60));
  std::vector<std::int64_t> ids(4 * pick(60));
  for (std::int64_t& id : ids) id = pick(4) ? std::int64_t(pick(sample.values.size())) : 0;
  const bool spoilt = !ids.empty() && !pick(8);
  if (spoilt) ids[pick(ids.size())] = pick(2) ? -1 : std::int64_t(sample.values.size()) << pick(40);
  try {
    expect(solve_mesh(ids, sample) == reduce(ids, sample) && !spoilt, "a mesh's pairs are wrong");
  } catch (const std::invalid_argument&) {
    expect(spoilt, "a sound mesh was refused");
  }
}

/// Far more critical triangles than vertices, so that one task's don't all slide together.
void check_dense_mesh() {
  const Sample sample(40);
  std::vector<std::int64_t> ids;
  for (std::int64_t a = 0; a < 40; ++a)
    for (std::int64_t b = 0; b < a; ++b)
      for (std::int64_t c = 0; c < b; ++c)
        if (!pick(4)) ids.insert(ids.end(), {a, b, c, c});
  expect(solve_mesh(ids, sample) == reduce(ids, sample), "a dense mesh's pairs are wrong");
}

void fuzz_subdivision(Team& team) {
  using Kind = CellShape::Kind;
  const CellShape shapes[] = {{Kind::strip, pick(6), {}},
                              {Kind::polygon, 0, {}},
                              {Kind::polyhedron, 0, {}},
                              {Kind::pieces, 0, {{{0, 1, 2}, {}, {3, 1}}, {}}}};
  std::vector<double> points(3 * (3 + pick(6)));
  for (double& x : points) x = pick(20) ? double(pick(3)) : NAN;
  std::vector<std::int64_t> ids(pick(40));
  for (std::int64_t& id : ids) id = std::int64_t(pick(5)) - !pick(50);
  const auto start = std::int64_t(pick(5)) - 1, stop = std::int64_t(pick(42));
  const auto shape = std::int32_t(pick(5));
  try {
    for (const auto& simplex :
         subdivide({ids, {&start, 1}, {&stop, 1}, {&shape, 1}}, shapes, points, team))
      expect(std::ranges::max(simplex) < points.size() / 3, "a simplex has a vertex out of range");
  } catch (const std::invalid_argument&) {
  }
}

void check_rips(Team& team) {
  const std::size_t n = pick(14), width = 1 + pick(3);
  std::vector<double> rows(n * width);
  for (double& x : rows) x = double(pick(5));
  const std::size_t all = n * (n - 1) * (n - 2) / 6;
  expect(rips({rows, n}, 9, all + 99, team)->triangles.size() == all, "triangles are missing");
  expect(all == 0 || !rips({rows, n}, 9, all - 1, team), "the limit was ignored");
}

void check_cancellation() {
  const Sample sample(20 * 20 * 20);
  std::size_t reports = pick(4);
  Team team(4, [&](const char*) {
    if (reports-- == 0) throw std::runtime_error("stop");
  });
  try {
    sandwich(GridShape{{20, 20, 20}}, sample.field(), team);
    expect(false, "cancelling did not stop the work");
  } catch (const std::runtime_error&) {
  }
}

}  // namespace

int main(int count, char** arguments) {
  const unsigned rounds = count > 1 ? unsigned(std::atoi(arguments[1])) : 100;
  Team team(4);
  for (unsigned seed = 0; seed < rounds; ++seed) {
    generator.seed(seed);
    try {
      check_grid({1 + pick(5), 1 + pick(5), 1 + pick(5)});
      check_blocks({1 + pick(7), 1 + pick(7), 1 + pick(7)});
      check_cubes({1 + pick(6), 1 + pick(6), 1 + pick(6)});
      check_damaged_grid();
      for (int i = 0; i < 3; ++i) fuzz_mesh();
      for (int i = 0; i < 20; ++i) fuzz_subdivision(team);
      check_hexahedra(seed, team);
      check_plane(seed, team);
      check_rips(team);
      check_short_sums(seed);
      check_distances(seed);
      check_signed_distance(seed);
      if (seed % 5 == 4) check_wide_hole();
      if (seed % 10 == 5) check_dense_mesh();
      // Large enough for every stage to be shared among threads.
      if (seed % 100 == 0) check_grid({18, 19, 20}), check_cancellation();
      if (seed % 100 == 1) check_grid({1, 1, 70'000});
      if (seed % 4 == 3) check_grid({1 + pick(300), 1, 1});
      if (seed % 100 == 2) check_grid({110, 1, 120});
    } catch (const std::logic_error& error) {
      std::printf("seed %u: %s\n", seed, error.what());
      return 1;
    }
  }
  std::printf("the core's properties hold for %u seeds\n", rounds);
}
