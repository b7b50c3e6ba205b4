// In a mesh, a surface cuts each simplex that has corners on both sides. Where its region reaches
// the boundary, the part of the boundary that is in the region closes it.
#include "features/crossings.hpp"
#include "features/facets.hpp"
#include "support/numbering.hpp"
#include "support/union_find.hpp"

namespace morse_sandwich {
namespace {

using Point = Metric::Point;

/// Builds one surface at a time.
class Cutter {
 public:
  Cutter(const TopSimplices& top, const Field& field, const Metric& metric, Surfaces& out)
      : top_(top), field_(field), metric_(metric), out_(out) {}

  void start(double level) {
    level_ = level;
    first_point_ = std::uint32_t(out_.points.size());
    numbers_.clear();
  }

  void cut(const Simplex& cell, unsigned inside) {
    std::array<Vertex, 4> in{}, out{};
    std::size_t ins = 0, outs = 0;
    for (unsigned i = 0; i < top_.corners; ++i)
      (inside >> i & 1 ? in[ins++] : out[outs++]) = cell[i];
    // The second of two inside corners goes back, so that the points go round the cut.
    for (std::size_t i = 0; i < ins; ++i)
      for (std::size_t j = 0; j < outs; ++j) add(in[i], out[i % 2 ? outs - 1 - j : j]);
    emit(in[0]);
  }

  void cap(TopSimplices::Facet f, unsigned inside) {
    const Simplex facet = top_.facet(f);
    const std::size_t corners = top_.corners - 1;
    for (std::size_t i = 0; i < corners; ++i) {
      const std::size_t j = (i + 1) % corners;
      const bool here = inside >> i & 1, there = inside >> j & 1;
      if (here) add(facet[i], facet[i]);
      if (here != there && (corners > 2 || i == 0)) add(facet[here ? i : j], facet[here ? j : i]);
    }
    emit(top_.cells[f / 4][f % 4]);
  }

 private:
  /// The point on the edge from a vertex inside, or at that vertex itself.
  void add(Vertex in, Vertex out) {
    const std::uint32_t point = first_point_ + numbers_(std::uint64_t{in} << 32 | out);
    polygon_.push_back(point);
    if (point < out_.points.size()) return;
    const double share = field_.visit([&](auto* values) {
      return share_of_edge(as_number(values[in]), as_number(values[out]), level_);
    });
    const Point a = metric_.position(in), step = metric_.position(out) - a;
    out_.points.push_back({a[0] + share * step[0], a[1] + share * step[1], a[2] + share * step[2]});
  }

  /// Facing away from `behind`.
  void emit(Vertex behind) {
    if (out_.width == 2) {
      out_.corners.insert(out_.corners.end(), polygon_.begin(), polygon_.end());
    } else {
      const auto from_first = [&](Point p) { return p - out_.points[polygon_[0]]; };
      const Point normal =
          cross(from_first(out_.points[polygon_[1]]), from_first(out_.points[polygon_[2]]));
      if (dot(normal, from_first(metric_.position(behind))) > 0) std::ranges::reverse(polygon_);
      for (std::size_t i = 2; i < polygon_.size(); ++i)
        out_.corners.insert(out_.corners.end(), {polygon_[0], polygon_[i - 1], polygon_[i]});
    }
    polygon_.clear();
  }

  const TopSimplices& top_;
  const Field& field_;
  const Metric& metric_;
  Surfaces& out_;
  double level_ = 0;
  std::uint32_t first_point_ = 0;
  Numbering<std::uint64_t> numbers_;
  std::vector<std::uint32_t> polygon_;
};

}  // namespace

Surfaces surfaces(std::span<const Simplices> mesh, const Field& field, const Regions& regions,
                  const Metric& metric, Team& team) {
  team.begin("surfaces");
  const TopSimplices top(mesh, field.size, &field, team);
  if (top.corners < 3) throw std::invalid_argument("regions have surfaces in 2D and 3D only");
  const Nesting nesting(regions, field.size);
  const auto labels_of = [&](const Simplex& simplex) {
    std::array<std::uint32_t, 4> labels;
    for (std::size_t i = 0; i < 4; ++i)
      labels[i] = simplex[i] == kNone ? labels[0] : std::uint32_t(regions.labels.key(simplex[i]));
    return labels;
  };
  // A crossing's cell is a simplex, or the number of simplices plus a facet on the boundary.
  std::vector<std::vector<Crossing>> found(1);
  Pulse pulse(team);
  for (std::size_t c = 0; c < top.cells.size(); ++c, pulse())
    nesting.cross(c, labels_of(top.cells[c]), false, found[0]);
  top.match_facets(team, [&](const auto& same) {
    if (same.size() % 2 == 1)
      nesting.cross(top.cells.size() + same[0], labels_of(top.facet(same[0])), true, found[0]);
  });
  std::vector<std::size_t> starts;
  const Buffer<Crossing> crossings = by_surface(found, regions.wanted.size(), starts);

  Surfaces out;
  out.width = top.corners - 1;
  out.offsets.push_back(0);
  Cutter cutter(top, field, metric, out);
  for (std::size_t surface = 0; surface < regions.wanted.size(); ++surface) {
    cutter.start(regions.levels[surface]);
    for (std::size_t i = starts[surface]; i < starts[surface + 1]; ++i, pulse()) {
      if (const std::uint64_t cell = crossings[i].cell; cell < top.cells.size())
        cutter.cut(top.cells[cell], crossings[i].inside);
      else
        cutter.cap(TopSimplices::Facet(cell - top.cells.size()), crossings[i].inside);
    }
    out.offsets.push_back(std::int64_t(out.corners.size() / out.width));
  }
  measure(out, team);
  return out;
}

Buffer<std::uint8_t> singular_vertices(std::span<const Simplices> mesh, std::size_t vertices,
                                       Team& team) {
  team.begin("regions");
  const TopSimplices top(mesh, vertices, nullptr, team);
  Buffer<std::uint8_t> singular(vertices, 0);
  // Each simplex has its own copy of each corner. A shared facet joins the copies of its corners.
  UnionFind copies(4 * top.cells.size());
  const auto copy = [](std::uint32_t facet, std::uint32_t i) {
    return facet / 4 * 4 + i + (i >= facet % 4);
  };
  top.match_facets(team, [&](const auto& same) {
    for (std::uint32_t i = 0; i + 1 < top.corners; ++i) {
      copies.unite(copy(same.front(), i), copy(same.back(), i));
      if (same.size() > 2) singular[top.facet(same[0])[i]] = 1;
    }
  });
  Buffer<std::uint8_t> used(vertices, 0);
  for (std::uint32_t i = 0; i < copies.parents.size(); ++i)
    if (const Vertex v = top.cells[i / 4][i % 4]; v != kNone && copies.parents[i] == i)
      singular[v] |= std::exchange(used[v], 1);  // A second group of copies: it is pinched.
  for_each_simplex(mesh, vertices, team, [&](const Simplex& simplex, std::size_t size) {
    const auto corners = std::span(simplex).first(size);
    if (size < top.corners && !std::ranges::all_of(corners, [&](Vertex v) { return used[v] > 0; }))
      for (const Vertex v : corners) singular[v] = 1;  // Something thinner hangs on here.
  });
  return singular;
}

}  // namespace morse_sandwich
