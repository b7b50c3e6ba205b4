// This file measures the wall between two basins. The wall has one face across each edge between
// them.
//
// Those faces make a staircase, which can be 70% larger than the surface that it stands for. But
// wherever that surface is flat, the faces' area vectors add up to its own. So the vectors are
// summed within small tiles, and the lengths of those sums are added up.
#include <cmath>

#include "features/facets.hpp"
#include "morse_sandwich/basins.hpp"
#include "support/bits.hpp"
#include "support/numbering.hpp"
#include "support/vectors.hpp"

namespace morse_sandwich {
namespace {

/// A tile's side, in edges.
constexpr std::size_t kTile = 6;

struct Tile {
  /// `piece` points from the basin of the lower label.
  void add(const Vector& piece) { sum = sum + piece, rough += norm(piece); }
  /// The pieces of a wall that closes within one tile cancel, but its area is not 0.
  double area() const { return std::max(norm(sum), rough / 3); }

  std::uint32_t pass;
  Vector sum{};
  double rough = 0;
};

std::uint64_t pair_of(std::int64_t a, std::int64_t b) {
  return std::uint64_t(std::min(a, b)) << 32 | std::uint64_t(std::max(a, b));
}

Numbering<std::uint64_t> numbered(std::span<const Pass> passes) {
  Numbering<std::uint64_t> numbers;
  for (const Pass& pass : passes) numbers(pair_of(pass[0], pass[1]));
  return numbers;
}

class Voxels {
 public:
  using Index = std::array<std::size_t, 3>;

  Voxels(const GridShape& grid, const Weights& widths, double end_share, const Metric& metric)
      : grid_(grid), widths_(widths), end_share_(end_share), metric_(metric) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      for (std::size_t i = 0; i < 3; ++i) along_[axis][i] = metric.direction[i][axis];
    for (std::size_t axis = 0; axis < 3; ++axis)
      across_[axis] = cross(along_[(axis + 1) % 3], along_[(axis + 2) % 3]);
  }

  Vertex vertex(const Index& at) const {
    return Vertex((at[2] * grid_.size[1] + at[1]) * grid_.size[0] + at[0]);
  }

  /// The voxel's face towards the next along that axis.
  Vector face(const Index& at, std::size_t axis) const {
    const std::size_t b = (axis + 1) % 3, c = (axis + 2) % 3;
    if (metric_.points.empty())
      return widths_.by_axis[b][at[b]] * widths_.by_axis[c][at[c]] * across_[axis];
    std::array<Vector, 3> sides{side(at, 0), side(at, 1), side(at, 2)};
    if (grid_.size[b] == 1 && grid_.size[c] == 1) return {1, 0, 0};
    for (const std::size_t flat : {b, c})
      if (grid_.size[flat] == 1) {
        const Vector normal = cross(sides[(flat + 1) % 3], sides[(flat + 2) % 3]);
        if (norm(normal) > 0) sides[flat] = 1 / norm(normal) * normal;
      }
    return cross(sides[b], sides[c]);
  }

 private:
  Vector side(const Index& at, std::size_t axis) const {
    Index low = at, high = at;
    low[axis] -= at[axis] > 0, high[axis] += at[axis] + 1 < grid_.size[axis];
    const double share = high[axis] - low[axis] == 2 ? 0.5 : grid_.periodic[axis] ? 1 : end_share_;
    return share * (metric_.position(vertex(high)) - metric_.position(vertex(low)));
  }

  const GridShape& grid_;
  const Weights& widths_;
  double end_share_;
  const Metric& metric_;
  std::array<Vector, 3> along_, across_;
};

/// For each corner, the simplex's measure over its number of corners, times the gradient of the
/// corner's barycentric coordinate. The piece across an edge is the difference of its ends' own.
std::array<Vector, 4> shares_of(const Simplex& simplex, std::size_t size, const Metric& metric) {
  std::array<Vector, 4> to{}, shares{};
  for (std::size_t i = 1; i < size; ++i)
    to[i] = metric.position(simplex[i]) - metric.position(simplex[0]);
  const Vector normal = size == 2 ? to[1] : cross(to[1], to[2]);
  if (!(norm(normal) > 0)) return shares;
  if (size == 4) {
    const double scale = std::copysign(1.0 / 24, dot(normal, to[3]));
    shares = {{{}, scale * cross(to[2], to[3]), scale * cross(to[3], to[1]), scale * normal}};
  } else if (const Vector unit = 1 / norm(normal) * normal; size == 3) {
    shares = {{{}, 1.0 / 6 * cross(to[2], unit), 1.0 / 6 * cross(unit, to[1]), {}}};
  } else {
    shares[1] = 0.5 * unit;
  }
  shares[0] = -1 * (shares[1] + shares[2] + shares[3]);
  return shares;
}

}  // namespace

Buffer<double> wall_areas(const GridShape& grid, const Weights& widths, double end_share,
                          Labels labels, std::span<const Pass> passes, const Metric& metric,
                          Team& team) {
  team.begin("walls");
  const Voxels voxels(grid, widths, end_share, metric);
  const Numbering<std::uint64_t> numbers = numbered(passes);
  const std::size_t nx = grid.size[0], ny = grid.size[1], nz = grid.size[2];
  const std::size_t rows = (ny + kTile - 1) / kTile, bars = rows * ((nz + kTile - 1) / kTile);

  // A bar is a row of tiles along x. Each keeps its own sums, so that threads change no rounding.
  std::vector<std::vector<std::pair<std::uint32_t, double>>> by_bar(bars);
  const auto add_bar = [&](std::size_t bar, Numbering<std::uint64_t>& places,
                           std::vector<Tile>& tiles) {
    // The faces between so many vertices from `at` on, and as many from `to` on.
    const auto add_run = [&](Voxels::Index at, std::size_t axis, Vertex to, std::size_t count) {
      const std::int32_t *here = &labels[voxels.vertex(at)], *there = labels.data() + to;
      for (std::size_t done = 0, first = at[0]; done < count; done += 64) {
        const auto differ = vectorised([=] {
          return bits_where(count - done,
                            [=](std::size_t i) { return here[done + i] != there[done + i]; });
        });
        for_each_bit(differ, [&](unsigned i) {
          const std::int32_t a = here[done + i], b = there[done + i];
          if (a == 0 || b == 0) return;
          at[0] = first + done + i;
          const std::uint32_t place = places(mixed(pair_of(a, b)) + at[0] / kTile);
          if (place == tiles.size()) tiles.push_back({numbers.find(pair_of(a, b))});
          tiles[place].add((a < b ? 1 : -1) * voxels.face(at, axis));
        });
      }
    };
    const std::size_t y0 = bar % rows * kTile, z0 = bar / rows * kTile;
    for (std::size_t z = z0; z < std::min(nz, z0 + kTile); ++z)
      for (std::size_t y = y0; y < std::min(ny, y0 + kTile); ++y) {
        const Vertex start = voxels.vertex({0, y, z});
        add_run({0, y, z}, 0, start + 1, nx - 1);
        if (grid.periodic[0]) add_run({nx - 1, y, z}, 0, start, 1);
        if (y + 1 < ny || grid.periodic[1])
          add_run({0, y, z}, 1, voxels.vertex({0, (y + 1) % ny, z}), nx);
        if (z + 1 < nz || grid.periodic[2])
          add_run({0, y, z}, 2, voxels.vertex({0, y, (z + 1) % nz}), nx);
      }
    for (const Tile& tile : tiles) by_bar[bar].emplace_back(tile.pass, tile.area());
  };
  team.slices(nx ? bars : 0, (1 << 12) / (nx + 1) + 1,
              [&](std::size_t begin, std::size_t end, unsigned) {
                Numbering<std::uint64_t> places;
                std::vector<Tile> tiles;
                for (std::size_t bar = begin; bar < end; ++bar, places.clear(), tiles.clear())
                  add_bar(bar, places, tiles);
              });
  Buffer<double> areas(passes.size(), 0);
  for (const auto& bar : by_bar)
    for (const auto& [pass, area] : bar) areas.at(pass) += area;
  return areas;
}

Buffer<double> wall_areas(std::span<const Simplices> mesh, Labels labels,
                          std::span<const Pass> passes, const Metric& metric, Team& team) {
  team.begin("walls");
  const Numbering<std::uint64_t> numbers = numbered(passes);
  struct Piece {
    std::uint32_t pass;
    Vector middle, area;
  };
  std::vector<Piece> pieces;
  // By pass: the total length of the edges that cross its wall, and their number.
  std::vector<std::array<double, 2>> edges(passes.size());
  for_each_simplex(mesh, labels.size(), team, [&](const Simplex& simplex, std::size_t size) {
    const auto has_first_label = [&](Vertex v) { return labels[v] == labels[simplex[0]]; };
    if (std::ranges::all_of(std::span(simplex).first(size), has_first_label)) return;
    const std::array<Vector, 4> shares = shares_of(simplex, size, metric);
    for (std::size_t i = 0; i < size; ++i)
      for (std::size_t j = 0; j < size; ++j) {
        const std::int32_t a = labels[simplex[i]], b = labels[simplex[j]];
        if (a == 0 || a >= b) continue;
        const std::uint32_t pass = numbers.find(pair_of(a, b));
        const Vector from = metric.position(simplex[i]), to = metric.position(simplex[j]);
        edges.at(pass)[0] += norm(to - from), ++edges[pass][1];
        pieces.push_back({pass, 0.5 * (from + to), shares[j] - shares[i]});
      }
  });

  Numbering<std::uint64_t> places;
  std::vector<Tile> tiles;
  Pulse pulse(team);
  for (const auto& [pass, middle, area] : pieces) {
    pulse();
    std::uint64_t key = pass + 1;
    for (const double along : middle) {
      const double tile = std::floor(along * edges[pass][1] / (kTile * edges[pass][0])) + 0.0;
      key = mixed(mixed(key) + std::bit_cast<std::uint64_t>(tile));
    }
    const std::uint32_t place = places(key);
    if (place == tiles.size()) tiles.push_back({pass});
    tiles[place].add(area);
  }
  Buffer<double> areas(passes.size(), 0);
  for (const Tile& tile : tiles) areas[tile.pass] += tile.area();
  return areas;
}

}  // namespace morse_sandwich
