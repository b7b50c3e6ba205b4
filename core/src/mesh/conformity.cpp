#include "morse_sandwich/conformity.hpp"

#include <utility>

#include "mesh/boundary_facets.hpp"
#include "support/lists.hpp"
#include "support/point_tree.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

/// As shares of the largest coordinate: the rounding of six digits, and an edge that has no length.
constexpr double kRounding = 2e-5, kCollapsed = 1e-13;
constexpr double kShareOfEdge = 0.01;

/// A vertex on the boundary.
struct Point {
  Vector place;
  Vertex vertex;
  float tolerance;
};

Vector position(const Field& coordinates, Vertex v) {
  const auto from = [&](const auto* all) {
    return Vector{all[std::size_t{3} * v], all[std::size_t{3} * v + 1],
                  all[std::size_t{3} * v + 2]};
  };
  return coordinates.type == ValueType::f32 ? from(static_cast<const float*>(coordinates.values))
                                            : from(static_cast<const double*>(coordinates.values));
}

double distance_to_segment(const Vector& p, const Vector& a, const Vector& b) {
  const Vector along = b - a;
  const double share = dot(p - a, along) / dot(along, along);
  return norm(p - a - (share > 0 ? std::min(share, 1.0) : 0) * along);
}

/// The corners of the smallest face of the facet that the point lies on, or 0.
unsigned face_under(const Vector& p, std::span<const Vector> corners, double tolerance) {
  bool is_over_triangle = corners.size() == 3;
  if (is_over_triangle) {
    const Vector normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
    const double most = tolerance * tolerance * dot(normal, normal);
    for (unsigned i = 0; i < 3; ++i) {
      const Vector side = corners[(i + 1) % 3] - corners[i];
      const double inward = dot(normal, cross(side, p - corners[i]));
      if (inward < 0 && inward * inward > most * dot(side, side)) return 0;
      is_over_triangle &= inward > 0;
    }
    const double height = dot(normal, p - corners[0]);
    is_over_triangle &= height * height <= most;
  }
  for (unsigned i = 0; i < corners.size(); ++i)
    if (norm(p - corners[i]) <= tolerance) return 1u << i;
  for (unsigned i = 0; i < corners.size(); ++i)
    for (unsigned j = 0; j < i; ++j)
      if (distance_to_segment(p, corners[i], corners[j]) <= tolerance) return 1u << i | 1u << j;
  return is_over_triangle ? 7 : 0;
}

/// Gives each point its tolerance. `index_of` takes a vertex to its point, or to kNone.
void set_tolerances(std::span<Point> points, std::span<const Vertex> index_of,
                    const BoundaryFacets& boundary, const Links* links, const Field& coordinates,
                    Team& team) {
  double extent = 0;
  for (const Point& point : points)
    for (const double x : point.place)
      if (std::isfinite(x)) extent = std::max(extent, std::abs(x));
  const auto narrow = [&](Point& point, Vertex neighbour) {
    const Vector edge = position(coordinates, neighbour) - point.place;
    if (const double longest = point.tolerance / kShareOfEdge; dot(edge, edge) > longest * longest)
      return;
    if (norm(edge) > kCollapsed * extent)
      point.tolerance = std::min(point.tolerance, float(kShareOfEdge * norm(edge)));
  };
  const auto prefetch_link = [&](std::size_t i) {
    const std::size_t width = coordinates.type == ValueType::f32 ? 12 : 24;
    links->prefetch_address(points[i + 12].vertex), links->prefetch_record(points[i + 8].vertex);
    if (!links->is_plain(points[i + 4].vertex)) return;
    const PlainLink link = (*links)[points[i + 4].vertex];
    for (unsigned k = 0; k < link.size(); ++k)
      prefetch(static_cast<const char*>(coordinates.values) + width * link.neighbour(k));
  };
  team.each(points.size(), [&](std::size_t i) {
    if (links && i + 12 < points.size()) prefetch_link(i);
    points[i].tolerance = float(kRounding * extent);
    if (!links || !links->is_plain(points[i].vertex)) return;
    const PlainLink link = (*links)[points[i].vertex];
    for (unsigned k = 0; k < link.size(); ++k) narrow(points[i], link.neighbour(k));
  });
  Pulse pulse(team);
  for (const Corners& simplex : boundary.near) {
    for (const Vertex v : simplex)
      if (index_of[v] != kNone)
        for (const Vertex u : simplex) narrow(points[index_of[v]], u);
    pulse();
  }
}

/// The points in a box, laid out so that they can be tested against a smaller box many at a time.
class Candidates {
 public:
  void gather(const PointTree<Point>& tree, const Bounds& box) {
    points_.clear();
    for (auto& axis : axes_) axis.clear();
    tree.in_box(box, [&](const Point& point) {
      points_.push_back(&point);
      for (std::size_t a = 0; a < 3; ++a) axes_[a].push_back(float(point.place[a]));
    });
    for (auto& axis : axes_) axis.resize(points_.size() + 64, NAN);
  }

  /// Rounding keeps the order of numbers, so single precision loses no point of the box.
  template <class Found>
  void in_box(const Bounds& box, Found&& found) const {
    for (std::size_t first = 0; first < points_.size(); first += 64) {
      const auto is_within = [&](std::size_t a) {
        return [at = &axes_[a][first], low = float(box.low[a]), high = float(box.high[a])](
                   std::size_t i) { return (low <= at[i]) & (at[i] <= high); };
      };
      const std::uint64_t inside =
          vectorised([x = is_within(0), y = is_within(1), z = is_within(2)] {
            return bits_where(64, [&](std::size_t i) { return x(i) & y(i) & z(i); });
          });
      for_each_bit(inside, [&](unsigned i) { found(*points_[first + i]); });
    }
  }

 private:
  std::vector<const Point*> points_;
  std::array<std::vector<float>, 3> axes_;
};

}  // namespace

struct MeshBoundary::Index {
  /// Those with finite places come first, in the order of the tree.
  Buffer<Point> points;
  std::size_t finite = 0;
  /// By vertex: its point, or kNone.
  Buffer<Vertex> index_of;
  std::optional<PointTree<Point>> tree;
};

MeshBoundary::MeshBoundary(std::span<const Simplices> mesh, const Field& coordinates, Team& team,
                           const Links* links)
    : index_(std::make_unique<Index>()) {
  if (coordinates.type != ValueType::f32 && coordinates.type != ValueType::f64)
    throw std::invalid_argument("coordinates must be float32 or float64");
  const std::size_t count = coordinates.size / 3;
  if (links && (links->dimension() != 3 || links->vertex_count() != count)) links = nullptr;
  BoundaryFacets boundary(mesh, count, links, team);
  facets_ = std::move(boundary.facets), width_ = boundary.width;

  Buffer<Vertex>& index_of = index_->index_of = filled(count, kNone, team);
  Buffer<Vertex> named;
  for (const Vertex v : facets_)
    if (index_of[v] == kNone) index_of[v] = Vertex(named.size()), named.push_back(v);
  Buffer<Point>& points = index_->points;
  points.resize(named.size());
  team.each(points.size(),
            [&](std::size_t i) { points[i] = {position(coordinates, named[i]), named[i], 0}; });
  set_tolerances(points, index_of, boundary, links, coordinates, team);

  const auto is_finite = [](const Point& p) { return std::isfinite(dot(p.place, p.place)); };
  index_->finite = points.size() - std::ranges::partition(points, is_finite).size();
  index_->tree.emplace(std::span(points).first(index_->finite), team);
  team.each(points.size(), [&](std::size_t i) { index_of[points[i].vertex] = Vertex(i); });
}

MeshBoundary::~MeshBoundary() = default;

Buffer<Vertex> MeshBoundary::vertices() const {
  Buffer<Vertex> found;
  for (Vertex v = 0; v < index_->index_of.size(); ++v)
    if (index_->index_of[v] != kNone) found.push_back(v);
  return found;
}

Buffer<std::int64_t> MeshBoundary::vertices_at(std::span<const Vector> places,
                                               std::span<const Vertex> like, Team& team) const {
  if (like.size() != places.size()) throw std::invalid_argument("each place needs a vertex");
  Buffer<std::int64_t> found(places.size());
  team.slices(places.size(), 256, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t i = begin; i < end; ++i) {
      const Vertex at = index_->index_of[checked_vertex(like[i], index_->index_of.size())];
      if (at == kNone) throw std::invalid_argument("the vertex is not on the boundary");
      const float reach = index_->points[at].tolerance;
      Bounds box{places[i], places[i]};
      box.widen(reach);
      Vertex lowest = kNone;
      index_->tree->in_box(box, [&](const Point& point) {
        if (norm(point.place - places[i]) <= std::min(reach, point.tolerance))
          lowest = std::min(lowest, point.vertex);
      });
      found[i] = lowest == kNone ? -1 : std::int64_t{lowest};
    }
  });
  return found;
}

/// Calls `on_contact(leaf, contact)` for each vertex that lies on a facet of other vertices, until
/// `is_done()`. The facets at one leaf of the tree share a search, and stay on one thread.
template <class OnContact, class IsDone>
void MeshBoundary::for_each_contact(Team& team, OnContact&& on_contact, IsDone&& is_done) const {
  const Index& index = *index_;
  const auto ids_of = [&](std::size_t f) { return std::span(&facets_[f * width_], width_); };
  const Lists<std::size_t> by_leaf(index.tree->leaf_count(), [&](auto&& add) {
    for (std::size_t f = 0; f < facets_.size() / width_; ++f)
      if (const Vertex at = index.index_of[ids_of(f)[0]]; at < index.finite)
        add(at / PointTree<Point>::kLeafSize, f);
  });
  struct Facet {
    std::size_t number;
    std::array<Vertex, 3> ids;
    std::array<Vector, 3> corners;
    float reach;
    Bounds box;
  };
  team.slices(index.tree->leaf_count(), 32, [&](std::size_t begin, std::size_t end, unsigned) {
    Candidates candidates;
    std::vector<Facet> facets;
    for (std::size_t leaf = begin; leaf < end && !is_done(); ++leaf, facets.clear()) {
      Bounds round_all;
      for (const std::size_t f : by_leaf[leaf]) {
        Facet& facet = facets.emplace_back(Facet{f, {kNone, kNone, kNone}, {}, 0, {}});
        bool is_finite = true;
        for (std::size_t i = 0; i < width_; ++i) {
          const Vertex at = index.index_of[facet.ids[i] = ids_of(f)[i]];
          is_finite &= at < index.finite;
          facet.box.add(facet.corners[i] = index.points[at].place);
          facet.reach = std::max(facet.reach, index.points[at].tolerance);
        }
        facet.box.widen(facet.reach);
        is_finite ? round_all.add(facet.box.low, facet.box.high) : facets.pop_back();
      }
      candidates.gather(*index.tree, round_all);
      for (const Facet& facet : facets)
        candidates.in_box(facet.box, [&](const Point& point) {
          const Vertex v = point.vertex;
          if ((v == facet.ids[0]) | (v == facet.ids[1]) | (v == facet.ids[2])) return;
          if (const unsigned face = face_under(point.place, std::span(facet.corners).first(width_),
                                               std::min(facet.reach, point.tolerance)))
            on_contact(leaf, Hanging{v, std::int64_t(facet.number), face});
        });
    }
  });
}

bool MeshBoundary::touches_itself(Team& team) const {
  std::atomic<bool> touches = false;
  for_each_contact(
      team, [&](std::size_t, const Hanging&) { touches = true; }, [&] { return touches.load(); });
  return touches;
}

Buffer<MeshBoundary::Hanging> MeshBoundary::hanging_vertices(Team& team) const {
  std::vector<std::vector<Hanging>> by_leaf(index_->tree->leaf_count());
  const auto keep = [&](std::size_t leaf, const Hanging& contact) {
    if (count_bits(std::uint64_t(contact.corners)) > 1) by_leaf[leaf].push_back(contact);
  };
  for_each_contact(team, keep, [] { return false; });
  return joined(std::span(std::as_const(by_leaf)), team);
}

}  // namespace morse_sandwich
