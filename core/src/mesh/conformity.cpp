#include "morse_sandwich/conformity.hpp"

#include <utility>

#include "features/facets.hpp"
#include "mesh/cell_table.hpp"
#include "mesh/links.hpp"
#include "support/bits.hpp"
#include "support/ids.hpp"
#include "support/vectors.hpp"

namespace morse_sandwich {
namespace {

/// As shares of the largest coordinate: the rounding of six digits, and an edge that has no length.
constexpr double kRounding = 2e-5, kCollapsed = 1e-13;
constexpr double kShareOfEdge = 0.01;

double distance_to_segment(const Vector& p, const Vector& a, const Vector& b) {
  const Vector along = b - a;
  const double share = dot(p - a, along) / dot(along, along);
  return norm(p - a - (share > 0 ? std::min(share, 1.0) : 0) * along);
}

/// The corners of the smallest face of the facet that the point lies on, or 0.
unsigned face_under(const Vector& p, std::span<const Vector> corners, double tolerance) {
  for (unsigned i = 0; i < corners.size(); ++i)
    if (norm(p - corners[i]) <= tolerance) return 1u << i;
  for (unsigned i = 0; i < corners.size(); ++i)
    for (unsigned j = 0; j < i; ++j)
      if (distance_to_segment(p, corners[i], corners[j]) <= tolerance) return 1u << i | 1u << j;
  if (corners.size() < 3) return 0;
  const Vector normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  for (unsigned i = 0; i < 3; ++i)
    if (!(dot(normal, cross(corners[(i + 1) % 3] - corners[i], p - corners[i])) > 0)) return 0;
  return std::abs(dot(normal, p - corners[0])) <= tolerance * norm(normal) ? 7 : 0;
}

/// Flags the vertices on the boundary. Round any other, each facet comes twice, so hashes cancel.
/// A point is a facet of an edge, so the ends of lines are flagged by their own hashes.
Buffer<std::uint8_t> on_boundary(std::span<const Simplices> mesh, std::size_t vertices,
                                 std::size_t& top, Team& team) {
  Buffer<std::uint64_t> sums(vertices, 0);
  for_each_row(mesh, vertices, team, [&](Simplex ids) {
    std::size_t size = 4;
    if (ids[0] == ids[1] || ids[0] == ids[2] || ids[0] == ids[3] || ids[1] == ids[2] ||
        ids[1] == ids[3] || ids[2] == ids[3]) {
      std::ranges::sort(ids);
      size = std::size_t(std::ranges::unique(ids).begin() - ids.begin());
    }
    if (size > top) top = size, std::ranges::fill(sums, 0);
    if (size < top) return;
    std::array<std::uint64_t, 4> hashes{};
    std::uint64_t whole = 0, all = 0;
    for (std::size_t i = 0; i < size; ++i) whole += hashes[i] = mixed(ids[i] + std::uint64_t{1});
    for (std::size_t i = 0; i < size; ++i) all ^= hashes[i] = mixed(whole - hashes[i]);
    for (std::size_t i = 0; i < size; ++i) sums[ids[i]] ^= all ^ hashes[i];
  });
  Buffer<std::uint8_t> flags(vertices);
  team.each(vertices, [&](std::size_t v) { flags[v] = sums[v] != 0; });
  return flags;
}

/// The same for a solid whose links are known. Only the vertices whose links are not plain, which
/// are few, need a look at their simplices.
Buffer<std::uint8_t> on_rims(std::span<const Simplices> mesh, const Links& links, std::size_t& top,
                             Team& team) {
  const std::size_t count = links.vertex_count();
  Buffer<std::uint8_t> flags(count);
  team.each(count, [&](std::size_t v) { flags[v] = !links.is_plain(Vertex(v)); });
  const Buffer<Corners> near = rows_round(mesh, flags, team);
  const Simplices rows{near.data(), ValueType::u32, near.size(), 4};
  if (!near.empty()) flags = on_boundary({&rows, 1}, count, top, team);
  const bool has_solids = std::exchange(top, 4) == 4;
  team.each(count, [&](std::size_t v) {
    flags[v] = links.is_plain(Vertex(v)) ? links[Vertex(v)].rim() != 0 : has_solids && flags[v];
  });
  return flags;
}

}  // namespace

/// A k-d tree in one array: the middle entry of each range splits it.
class MeshBoundary::Tree {
 public:
  Tree(std::span<const Vertex> vertices, const Metric& metric) {
    for (const Vertex v : vertices)
      if (const Vector place = metric.position(v); std::isfinite(dot(place, place)))
        entries_.push_back({place, v, 0});
    build(entries_);
  }

  template <class Found>
  void in_box(const Vector& low, const Vector& high, Found&& found) const {
    search(entries_, low, high, found);
  }

 private:
  struct Entry {
    Vector place;
    Vertex vertex;
    std::uint32_t axis;
  };

  static void build(std::span<Entry> range) {
    if (range.size() < 2) return;
    Vector low = range[0].place, high = low;
    for (const Entry& entry : range)
      for (std::size_t a = 0; a < 3; ++a)
        low[a] = std::min(low[a], entry.place[a]), high[a] = std::max(high[a], entry.place[a]);
    const Vector widths = high - low;
    const auto axis = std::uint32_t(std::ranges::max_element(widths) - widths.begin());
    const std::size_t middle = range.size() / 2;
    std::ranges::nth_element(range, range.begin() + std::ptrdiff_t(middle), {},
                             [axis](const Entry& entry) { return entry.place[axis]; });
    range[middle].axis = axis;
    build(range.first(middle)), build(range.subspan(middle + 1));
  }

  template <class Found>
  static void search(std::span<const Entry> range, const Vector& low, const Vector& high,
                     Found& found) {
    while (!range.empty()) {
      const std::size_t middle = range.size() / 2;
      const auto& [place, vertex, axis] = range[middle];
      const bool goes_down = low[axis] <= place[axis], goes_up = place[axis] <= high[axis];
      if (goes_down && goes_up) {
        const auto holds = [&, &at = place](std::size_t a) {
          return low[a] <= at[a] && at[a] <= high[a];
        };
        if (holds(0) && holds(1) && holds(2)) found(vertex, place);
        search(range.first(middle), low, high, found);
      }
      range = goes_up ? range.subspan(middle + 1) : range.first(goes_down ? middle : 0);
    }
  }

  std::vector<Entry> entries_;
};

MeshBoundary::MeshBoundary(std::span<const Simplices> mesh, const Metric& metric, Team& team,
                           const Links* links)
    : metric_(metric) {
  const std::size_t count = metric.points.size() / 3;
  std::size_t top = 0;
  const bool has_rims = links && links->dimension() == 3 && links->vertex_count() == count;
  const Buffer<std::uint8_t> is_on =
      has_rims ? on_rims(mesh, *links, top, team) : on_boundary(mesh, count, top, team);
  width_ = std::max<std::size_t>(top, 2) - 1;
  double extent = 0;
  for (Vertex v = 0; v < count; ++v) {
    if (!is_on[v]) continue;
    vertices_.push_back(v);
    for (const double x : metric.position(v))
      if (std::isfinite(x)) extent = std::max(extent, std::abs(x));
  }
  tolerances_.assign(count, float(kRounding * extent));

  // Only a simplex with a whole facet's vertices on the boundary can have a facet there.
  const Buffer<Corners> near = rows_round(mesh, is_on, team, unsigned(width_));
  const Simplices rows{near.data(), ValueType::u32, near.size(), 4};
  team.run(2, [&](std::size_t task, unsigned) {
    if (task == 0) tree_ = std::make_unique<Tree>(vertices_, metric);
    if (task == 1) find_facets(rows, is_on, top, extent, team);
  });
}

/// It also narrows the tolerances to the edges of those simplices.
void MeshBoundary::find_facets(const Simplices& near, std::span<const std::uint8_t> is_on,
                               std::size_t top, double extent, Team& team) {
  Pulse pulse(team);
  const TopSimplices cells(std::span(&near, 1), is_on.size(), nullptr, team);
  if (cells.corners != top) return;
  for (const Simplex& cell : cells.cells)
    for (std::size_t i = 0; i < top; ++i, pulse())
      for (std::size_t j = 0; j < i; ++j)
        if (const double length = metric_.length(cell[i], cell[j]); length > kCollapsed * extent)
          for (const Vertex v : {cell[i], cell[j]})
            tolerances_[v] = std::min(tolerances_[v], float(kShareOfEdge * length));
  cells.match_facets(team, [&](const auto& same) {
    const Simplex facet = cells.facet(same[0]);
    const auto corners = std::span(facet).first(width_);
    if (same.size() == 1 && std::ranges::all_of(corners, [&](Vertex v) { return is_on[v] != 0; }))
      facets_.insert(facets_.end(), corners.begin(), corners.end());
  });
}

MeshBoundary::~MeshBoundary() = default;

Buffer<std::int64_t> MeshBoundary::vertices_at(std::span<const Vector> places,
                                               std::span<const Vertex> like, Team& team) const {
  if (like.size() != places.size()) throw std::invalid_argument("each place needs a vertex");
  Buffer<std::int64_t> found(places.size());
  team.slices(places.size(), 256, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t i = begin; i < end; ++i) {
      const double reach = tolerances_[checked_vertex(like[i], tolerances_.size())];
      const Vector margin{reach, reach, reach};
      Vertex lowest = kNone;
      tree_->in_box(places[i] - margin, places[i] + margin, [&](Vertex v, const Vector& place) {
        if (v < lowest && norm(place - places[i]) <= std::min<double>(reach, tolerances_[v]))
          lowest = v;
      });
      found[i] = lowest == kNone ? -1 : std::int64_t{lowest};
    }
  });
  return found;
}

Buffer<MeshBoundary::Hanging> MeshBoundary::hanging_vertices(Team& team) const {
  constexpr std::size_t kGrain = 256;
  const std::size_t count = width_ > 1 ? facets_.size() / width_ : 0;
  std::vector<std::vector<Hanging>> parts(count / kGrain + 1);
  team.slices(count, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t f = begin; f < end; ++f) {
      const std::span ids(&facets_[f * width_], width_);
      std::array<Vector, 3> corners{};
      Vector low = metric_.position(ids[0]), high = low;
      double reach = 0;
      for (std::size_t i = 0; i < width_; ++i) {
        corners[i] = metric_.position(ids[i]);
        reach = std::max<double>(reach, tolerances_[ids[i]]);
        for (std::size_t a = 0; a < 3; ++a)
          low[a] = std::min(low[a], corners[i][a]), high[a] = std::max(high[a], corners[i][a]);
      }
      const Vector margin{reach, reach, reach};
      tree_->in_box(low - margin, high + margin, [&](Vertex v, const Vector& place) {
        if (std::ranges::find(ids, v) != ids.end()) return;
        const unsigned face = face_under(place, std::span(corners).first(width_),
                                         std::min<double>(reach, tolerances_[v]));
        if (count_bits(face) > 1) parts[begin / kGrain].push_back({v, std::int64_t(f), face});
      });
    }
  });
  Buffer<Hanging> found;
  for (const auto& part : parts) found.insert(found.end(), part.begin(), part.end());
  return found;
}

}  // namespace morse_sandwich
