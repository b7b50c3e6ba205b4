#include "morse_sandwich/subdivide.hpp"

#include "mesh/cell_table.hpp"
#include "mesh/concave.hpp"
#include "mesh/subdivider.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

using Simplex = Subdivider::Simplex;
using Ids = Subdivider::Ids;

constexpr std::size_t kCellsPerTask = 1 << 12;

std::size_t checked_count(const CellList& cells, std::span<const double> points) {
  const std::size_t count = cells.shapes.size();
  if (cells.starts.size() != count || cells.stops.size() != count) throw_malformed();
  if (points.size() / 3 > kMaxVertices) throw std::invalid_argument("the mesh has too many points");
  return count;
}

Ids checked_ids(const CellList& cells, std::size_t shapes, std::size_t c) {
  const auto start = std::size_t(cells.starts[c]), stop = std::size_t(cells.stops[c]);
  if (start > stop || stop > cells.ids.size() || std::size_t(cells.shapes[c]) >= shapes)
    throw_malformed();
  return cells.ids.subspan(start, stop - start);
}

}  // namespace

Buffer<ConcaveCorner> concave_corners(const CellList& cells, std::span<const CellShape> shapes,
                                      std::span<const double> points, Team& team) {
  const std::size_t count = checked_count(cells, points);
  Metric metric;
  metric.points = points;
  std::vector<std::vector<ConcaveCorner>> parts(count / kCellsPerTask + 1);
  team.slices(count, kCellsPerTask, [&](std::size_t begin, std::size_t end, unsigned) {
    Subdivider subdivider(points, true);
    std::vector<Simplex> cones;
    for (std::size_t c = begin; c < end; ++c, cones.clear()) {
      const Ids ids = checked_ids(cells, shapes.size(), c);
      const CellShape& shape = shapes[std::size_t(cells.shapes[c])];
      if (shape.kind == CellShape::Kind::strip || shape.pieces.size() > 1) continue;
      subdivider.cut(ids, shape, cones);
      add_if_concave(cones, metric, c, parts[begin / kCellsPerTask]);
    }
  });
  Buffer<ConcaveCorner> found;
  for (const auto& part : parts) found.insert(found.end(), part.begin(), part.end());
  return found;
}

Buffer<Simplex> subdivide(const CellList& cells, std::span<const CellShape> shapes,
                          std::span<const double> points, Team& team) {
  team.begin("subdivision");
  const std::size_t count = checked_count(cells, points);
  std::vector<std::vector<Simplex>> parts(count / kCellsPerTask + 1);
  team.slices(count, kCellsPerTask, [&](std::size_t begin, std::size_t end, unsigned) {
    Subdivider subdivider(points);
    std::vector<Simplex> simplices;
    for (std::size_t c = begin; c < end; ++c) {
      const Ids ids = checked_ids(cells, shapes.size(), c);
      subdivider.cut(ids, shapes[std::size_t(cells.shapes[c])], simplices);
    }
    parts[begin / kCellsPerTask] = std::move(simplices);
  });
  const Packing packing(parts.size(), 16, team, [&](std::size_t p) { return parts[p].size(); });
  Buffer<Simplex> simplices(packing.total());
  packing.fill(team, [&](std::size_t p, std::size_t& at) {
    const std::vector<Simplex> part = std::move(parts[p]);  // It is freed as soon as it is copied.
    for (const Simplex& simplex : part) simplices[at++] = simplex;
  });
  return simplices;
}

Buffer<std::uint8_t> vertices_in_use(std::span<const Simplices> groups, std::size_t vertices,
                                     Team& team) {
  Buffer<std::uint8_t> is_used(vertices, 0);
  for_each_row(groups, vertices, team, [flags = is_used.data()](Corners ids) {
    for (const Vertex v : ids) flags[v] = 1;
  });
  return is_used;
}

Buffer<Simplex> rows_of(std::span<const Simplices> groups, std::size_t vertices,
                        std::span<const std::uint8_t> is_wanted, Team& team) {
  if (!is_wanted.empty()) return rows_round(groups, is_wanted, team);
  Buffer<Simplex> rows(count_rows(groups, 0));
  team.slices(rows.size(), 1 << 16, [&](std::size_t begin, std::size_t end, unsigned) {
    for_each_row(groups, vertices, begin, end, [&](std::size_t c, Corners ids) { rows[c] = ids; });
  });
  return rows;
}

}  // namespace morse_sandwich
