#include "morse_sandwich/subdivide.hpp"

#include <numeric>
#include <utility>

#include "mesh/concave.hpp"
#include "support/ids.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

using Simplex = std::array<Vertex, 4>;
using Ids = std::span<const std::int64_t>;

[[noreturn]] void throw_malformed() {
  throw std::invalid_argument("a cell is malformed: its vertex list does not fit its type");
}

class Subdivider {
 public:
  /// With `keeps_near_faces`, the simplices of any cell have its whole surface as their bases.
  explicit Subdivider(std::span<const double> points, bool keeps_near_faces = false)
      : points_(points), keeps_near_faces_(keeps_near_faces) {}

  void cut(Ids ids, const CellShape& shape, std::vector<Simplex>& out) {
    out_ = &out;
    switch (shape.kind) {
      case CellShape::Kind::strip: return cut_strip(ids, shape.width);
      case CellShape::Kind::polygon: return cut_polygon(ids);
      case CellShape::Kind::polyhedron: return cut_polyhedron(ids);
      case CellShape::Kind::pieces:
        for (const CellShape::Piece& piece : shape.pieces) cut_piece(ids, piece);
    }
  }

  /// The places of a cell's vertices, from the first on. Cells of one shape are cut alike if they
  /// have the same.
  std::vector<std::size_t> order_of(Ids ids) const {
    std::vector<std::size_t> places(ids.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::sort(places,
                      [&](auto i, auto j) { return before(vertex(ids, i), vertex(ids, j)); });
    return places;
  }

  void prefetch_points(Ids ids) const {
    for (const std::int64_t id : ids)
      if (std::size_t(id) < points_.size() / 3) prefetch(&points_[3 * std::size_t(id) + 1]);
  }

  /// False too if a vertex is repeated.
  bool has_order(Ids ids, std::span<const std::size_t> places) const {
    if (ids.size() != places.size()) return false;
    for (std::size_t i = 1; i < places.size(); ++i)
      if (!before(vertex(ids, places[i - 1]), vertex(ids, places[i]))) return false;
    return true;
  }

 private:
  Vertex vertex(Ids ids, std::size_t at) const {
    if (at >= ids.size()) throw_malformed();
    return checked_vertex(ids[at], points_.size() / 3);
  }

  /// The first of some vertices, by z, y, x and id: for a lattice numbered as usual, the lowest id.
  const Vertex* first(std::span<const Vertex> vertices) const {
    return &*std::ranges::min_element(vertices, [&](Vertex a, Vertex b) { return before(a, b); });
  }

  bool before(Vertex a, Vertex b) const {
    const double *p = &points_[std::size_t{3} * a], *q = &points_[std::size_t{3} * b];
    for (std::size_t axis = 3; axis-- > 0;) {
      // Plain comparisons are quicker, but only `ordered` gives NaN a place.
      if (p[axis] == q[axis]) continue;
      if (p[axis] < q[axis]) return true;
      if (ordered(p[axis]) != ordered(q[axis])) return ordered(p[axis]) < ordered(q[axis]);
    }
    return a < b;
  }

  void cut_strip(Ids ids, std::size_t width) {
    width = std::min(width, ids.size());
    for (std::size_t start = 0; width > 0 && start + width <= ids.size(); ++start) {
      Simplex& simplex = out_->emplace_back();
      for (std::size_t i = 0; i < 4; ++i) simplex[i] = vertex(ids, start + std::min(i, width - 1));
    }
  }

  void cut_polygon(Ids ids) {
    for (std::size_t i = 0; i < ids.size(); ++i) corners_.push_back(vertex(ids, i));
    close_face();
    pull(true);
  }

  void cut_piece(Ids ids, const CellShape::Piece& piece) {
    for (const CellShape::Face& face : piece) {
      for (const std::uint32_t at : face) corners_.push_back(vertex(ids, at));
      close_face();
    }
    pull(keeps_near_faces_);
  }

  void cut_polyhedron(Ids ids) {
    std::size_t at = 0;
    const auto count = [&] {
      if (at >= ids.size() || ids[at] < 0) throw_malformed();
      return ids[at++];
    };
    for (std::int64_t faces = count(); faces > 0; --faces) {
      for (std::int64_t size = count(); size > 0; --size) corners_.push_back(vertex(ids, at++));
      close_face();
    }
    // A hanging vertex on an edge from the apex is on no far face, so the near ones must be kept.
    pull(true);
  }

  void close_face() {
    if (corners_.size() > face_starts_.back()) face_starts_.push_back(corners_.size());
  }

  /// Cones the faces that do not hold the apex. Those that do are normally sides of that cone.
  void pull(bool keep_near_faces) {
    if (corners_.empty()) return;
    const Vertex apex = *first(corners_);
    const auto fan_faces = [&](bool near) {
      for (std::size_t f = 0; f + 1 < face_starts_.size(); ++f) {
        const std::span face(&corners_[face_starts_[f]], face_starts_[f + 1] - face_starts_[f]);
        if ((std::ranges::find(face, apex) != face.end()) == near) fan(face, apex);
      }
    };
    const std::size_t before = out_->size();
    fan_faces(false);
    if (keep_near_faces || out_->size() == before) fan_faces(true);
    corners_.clear();
    face_starts_.resize(1);
  }

  void fan(std::span<Vertex> face, Vertex apex) {
    std::ranges::rotate(face, face.begin() + (first(face) - face.data()));
    if (face.size() < 3) out_->push_back({apex, face[0], face.back(), face.back()});
    for (std::size_t i = 2; i < face.size(); ++i)
      out_->push_back({apex, face[0], face[i - 1], face[i]});
  }

  std::span<const double> points_;
  bool keeps_near_faces_;
  std::vector<Simplex>* out_ = nullptr;
  std::vector<Vertex> corners_;
  std::vector<std::size_t> face_starts_{0};
};

/// The simplices of some cells. If all are cut alike, as in a lattice, it has just one cell's, as
/// places among that cell's ids.
struct Part {
  std::vector<Simplex> simplices;
  std::size_t repeats = 0;
};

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
  constexpr std::size_t kMostCorners = 27;
  team.begin("subdivision");
  const std::size_t count = checked_count(cells, points);
  const auto ids_of = [&](std::size_t c) { return checked_ids(cells, shapes.size(), c); };

  std::vector<Part> parts((count + kCellsPerTask - 1) / kCellsPerTask);
  team.slices(count, kCellsPerTask, [&](std::size_t begin, std::size_t end, unsigned) {
    Subdivider subdivider(points);
    const Ids model = ids_of(begin);
    const CellShape& shape = shapes[std::size_t(cells.shapes[begin])];
    bool are_alike = shape.kind != CellShape::Kind::polyhedron && model.size() <= kMostCorners;
    const auto order = subdivider.order_of(are_alike ? model : Ids());
    for (std::size_t c = begin; are_alike && c < end; ++c) {
      if (c + 8 < end) subdivider.prefetch_points(ids_of(c + 8));
      are_alike = cells.shapes[c] == cells.shapes[begin] && subdivider.has_order(ids_of(c), order);
    }

    Part part{{}, are_alike ? end - begin : 0};
    for (std::size_t c = begin; c < (are_alike ? begin + 1 : end); ++c) {
      const Ids ids = ids_of(c);
      subdivider.cut(ids, shapes[std::size_t(cells.shapes[c])], part.simplices);
    }
    if (are_alike)
      for (Simplex& simplex : part.simplices)
        for (Vertex& v : simplex) v = Vertex(std::ranges::find(model, v) - model.begin());
    parts[begin / kCellsPerTask] = std::move(part);
  });

  const Packing packing(parts.size(), 16, team, [&](std::size_t p) {
    return parts[p].simplices.size() * std::max<std::size_t>(parts[p].repeats, 1);
  });
  Buffer<Simplex> simplices(packing.total());
  packing.fill(team, [&](std::size_t p, std::size_t& at) {
    const Part part = std::move(parts[p]);
    if (part.repeats == 0)
      for (const Simplex& simplex : part.simplices) simplices[at++] = simplex;
    for (std::size_t i = 0; i < part.repeats; ++i) {
      const Ids ids = ids_of(p * kCellsPerTask + i);
      for (const auto [a, b, c, d] : part.simplices)
        simplices[at++] = {Vertex(ids[a]), Vertex(ids[b]), Vertex(ids[c]), Vertex(ids[d])};
    }
  });
  return simplices;
}

}  // namespace morse_sandwich
