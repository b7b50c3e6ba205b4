// A Subdivider computes the pulling triangulation of one cell at a time.
#pragma once

#include "mesh/rows.hpp"
#include "morse_sandwich/subdivide.hpp"

namespace morse_sandwich {

/// Whether vertex a comes before vertex b, by z, y, x and id. In a lattice that is numbered as
/// usual, that is the order of the ids.
template <class Coordinate>
bool is_before(const Coordinate* points, Vertex a, Vertex b) {
  const Coordinate *p = points + std::size_t{3} * a, *q = points + std::size_t{3} * b;
  for (std::size_t axis = 3; axis-- > 0;) {
    // Plain comparisons are quicker, but only `ordered` gives NaN a place.
    if (p[axis] == q[axis]) continue;
    if (p[axis] < q[axis]) return true;
    if (ordered(p[axis]) != ordered(q[axis])) return ordered(p[axis]) < ordered(q[axis]);
  }
  return a < b;
}

class Subdivider {
 public:
  using Simplex = std::array<Vertex, 4>;
  using Ids = std::span<const std::int64_t>;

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

 private:
  Vertex vertex(Ids ids, std::size_t at) const {
    if (at >= ids.size()) throw_malformed();
    return checked_vertex(ids[at], points_.size() / 3);
  }

  const Vertex* first(std::span<const Vertex> vertices) const {
    return &*std::ranges::min_element(
        vertices, [&](Vertex a, Vertex b) { return is_before(points_.data(), a, b); });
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

}  // namespace morse_sandwich
