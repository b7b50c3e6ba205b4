// In a grid, a region's surface is a surface net (Gibson, 1998). It has a point in each cube that
// has corners both inside and outside the region, and a face across each edge that has one end
// inside. That takes a quarter of the triangles that cutting every tetrahedron would. A layer of
// cubes is added round the grid, and their outer corners are in no region.
#include "features/crossings.hpp"
#include "grid/lattice.hpp"

namespace morse_sandwich {
namespace {

using Point = Metric::Point;
using Index = std::array<std::int64_t, 3>;

/// Bit a of a corner's number says whether it is the upper one along axis a. Cube (i, j, k) has
/// vertex (i, j, k) as its last corner.
template <unsigned kAxes>
class Net {
 public:
  static constexpr unsigned kCorners = 1 << kAxes, kLast = kCorners - 1;

  Net(const GridShape& grid, const Field& field, const Metric& metric, Point origin)
      : field_(field), metric_(metric), origin_(origin) {
    for (std::size_t axis = 0, kept = 0; axis < 3; ++axis)
      if (grid.size[axis] > 1)
        world_axis_[kept] = axis, size_[kept++] = std::int64_t(grid.size[axis]);
    cube_step_ = {1, std::uint64_t(size_[0] + 1), std::uint64_t((size_[0] + 1) * (size_[1] + 1))};
    for (unsigned c = 0; c < kCorners; ++c) corner_offsets_[c] = vertex({1, 1, 1}, c);
  }

  Surfaces build(const Regions& regions, Team& team) const {
    std::vector<std::size_t> starts;
    const Buffer<Crossing> cubes =
        by_surface(regions.labels.type == ValueType::u8 ? scan<std::uint8_t>(regions, team)
                                                        : scan<std::uint32_t>(regions, team),
                   regions.wanted.size(), starts);
    constexpr std::size_t kCellsPerFace = kAxes - 1;
    const Packing faces(cubes.size(), 1 << 13, team,
                        [&](std::size_t i) { return count_bits(crossed(cubes[i])); });
    Surfaces out;
    out.width = kAxes;
    out.points.resize(cubes.size());
    out.corners.resize(faces.total() * kCellsPerFace * kAxes);
    out.offsets.assign(starts.size(), std::int64_t(faces.total() * kCellsPerFace));
    const bool mirrored = is_mirrored();
    faces.fill_slices(team, [&](std::size_t begin, std::size_t end, std::size_t face, std::size_t) {
      // For each set of axes, the point of the cube one step further along those. Each only
      // advances.
      std::array<std::size_t, kCorners> ahead{};
      for (std::size_t i = begin; i < end; ++i) {
        const Crossing& cube = cubes[i];
        if (i == starts[cube.surface])
          out.offsets[cube.surface] = std::int64_t(face * kCellsPerFace);
        out.points[i] = in_world(place(cube, regions.levels[cube.surface]));
        const auto point = [&](unsigned axes) {
          std::uint64_t wanted = cube.cell;
          for_each_bit(axes, [&](unsigned axis) { wanted += cube_step_[axis]; });
          std::size_t& at = ahead[axes];
          if (at < starts[cube.surface] || at < begin || at == 0)
            at = std::size_t(std::ranges::lower_bound(&cubes[i],
                                                      cubes.data() + starts[cube.surface + 1],
                                                      wanted, {}, &Crossing::cell) -
                             cubes.data());
          while (cubes[at].cell < wanted) ++at;
          return std::uint32_t(at);
        };
        for_each_bit(crossed(cube), [&](unsigned axis) {
          const bool backwards = (cube.inside >> kLast & 1) != mirrored;
          std::uint32_t* const to = &out.corners[face++ * kCellsPerFace * kAxes];
          const auto here = std::uint32_t(i);
          if constexpr (kAxes == 2) {
            const bool swapped = backwards != (axis == 1);
            to[swapped] = here, to[!swapped] = point(2u >> axis);
          } else {
            unsigned u = 1u << (axis + 1) % 3, v = 1u << (axis + 2) % 3;
            if (backwards) std::swap(u, v);
            to[0] = to[3] = here, to[1] = point(u), to[2] = to[4] = point(u | v), to[5] = point(v);
          }
        });
      }
    });
    for (std::size_t i = starts.size() - 1; i-- > 0;)
      if (starts[i] == starts[i + 1]) out.offsets[i] = out.offsets[i + 1];
    measure(out, team);
    return out;
  }

 private:
  /// How far a surface lies outside the box, so that it encloses the vertices on the border.
  static constexpr double kMargin = 0.05;

  /// The axes along which the edge into the last corner is crossed. Each edge is one cube's.
  static unsigned crossed(const Crossing& cube) {
    unsigned axes = 0;
    for (unsigned axis = 0; axis < kAxes; ++axis)
      axes |= ((cube.inside >> kLast ^ cube.inside >> (kLast ^ 1u << axis)) & 1) << axis;
    return axes;
  }

  /// kNone outside the box.
  Vertex vertex(const Index& cube, unsigned corner) const {
    std::int64_t id = 0;
    for (unsigned axis = kAxes; axis-- > 0;) {
      const std::int64_t i = cube[axis] - 1 + (corner >> axis & 1);
      if (i < 0 || i >= size_[axis]) return kNone;
      id = id * size_[axis] + i;
    }
    return Vertex(id);
  }

  template <class Label>
  std::vector<std::vector<Crossing>> scan(const Regions& regions, Team& team) const {
    const Nesting nesting(regions, field_.size);
    const auto width = std::size_t(size_[0]);
    const auto rows = std::size_t((size_[1] + 1) * (kAxes == 3 ? size_[2] + 1 : 1));
    const std::size_t grain = (1 << 16) / width + 1;
    std::vector<std::vector<Crossing>> found(rows / grain + 1);
    team.slices(rows, grain, [&](std::size_t begin, std::size_t end, unsigned) {
      // The rows of vertices along a row of cubes, with a 0 at each end.
      std::array<std::vector<Label>, kCorners / 2> lines;
      lines.fill(std::vector<Label>(width + 2 + 64, 0));
      for (std::size_t row = begin; row < end; ++row) {
        const Index first{0, std::int64_t(row) % (size_[1] + 1),
                          std::int64_t(row) / (size_[1] + 1)};
        std::array<const Label*, kCorners / 2> line;
        for (unsigned i = 0; i < kCorners / 2; ++i) {
          if (const Vertex v = vertex(first, 2 * i + 1); v == kNone)
            std::ranges::fill(lines[i], 0);
          else
            std::copy_n(static_cast<const Label*>(regions.labels.values) + v, width, &lines[i][1]);
          line[i] = lines[i].data();
        }
        for (std::size_t x = 0; x <= width; x += 64) {
          const auto is_mixed = [line, x](std::size_t i) {
            Label differences = 0;
            for (unsigned c = 1; c < kCorners; ++c)
              differences |= Label(line[c / 2][x + i + c % 2] ^ line[0][x + i]);
            return differences != 0;
          };
          for_each_bit(bits_where(64, is_mixed), [&](unsigned i) {
            std::array<std::uint32_t, kCorners> labels;
            for (unsigned c = 0; c < kCorners; ++c) labels[c] = line[c / 2][x + i + c % 2];
            nesting.cross(row * (width + 1) + x + i, labels, false, found[begin / grain]);
          });
        }
      }
    });
    return found;
  }

  /// In indices: the mean of the places where the cube's edges are crossed.
  Point place(const Crossing& cube, double level) const {
    const std::uint64_t row = cube.cell / cube_step_[1], layer = cube.cell / cube_step_[2];
    const Index at{std::int64_t(cube.cell - row * cube_step_[1]),
                   std::int64_t(row) - std::int64_t(layer) * (size_[1] + 1), std::int64_t(layer)};
    std::array<double, kCorners> values;
    unsigned outside_box = 0;
    const Vertex first = vertex(at, 0);
    const bool is_inner = first != kNone && vertex(at, kLast) != kNone;
    field_.visit([&](auto* typed) {
      for (unsigned c = 0; c < kCorners; ++c) {
        const Vertex v = is_inner ? first + corner_offsets_[c] : vertex(at, c);
        outside_box |= unsigned{v == kNone} << c;
        values[c] = v == kNone || field_.masked(v) ? NAN : as_number(typed[v]);
      }
    });
    Point sum{};
    double count = 0;
    for (unsigned axis = 0; axis < kAxes; ++axis) {
      constexpr std::array<unsigned, 3> kLower{0x55, 0x33, 0x0F};
      const unsigned step = 1u << axis;
      for_each_bit((cube.inside ^ cube.inside >> step) & kLower[axis], [&](unsigned low) {
        const unsigned in = cube.inside >> low & 1 ? low : low | step, out = in ^ step;
        const double share =
            outside_box >> out & 1 ? kMargin : share_of_edge(values[in], values[out], level);
        for (unsigned a = 0; a < kAxes; ++a) sum[a] += low >> a & 1;
        sum[axis] += in == low ? share : 1 - share;
        ++count;
      });
    }
    for (unsigned a = 0; a < kAxes; ++a) sum[a] = sum[a] / count + double(at[a] - 1);
    return sum;
  }

  /// It interpolates between vertices, and goes on straight beyond the last.
  Point in_world(const Point& index) const {
    Index upper{};
    Point share{}, local{}, world = origin_;
    for (unsigned a = 0; a < kAxes; ++a) {
      upper[a] = std::clamp<std::int64_t>(std::int64_t(index[a] + 1), 1, size_[a] - 1);
      share[a] = index[a] - double(upper[a] - 1);
    }
    if (metric_.points.empty()) {
      local = {metric_.axes[0][0], metric_.axes[1][0], metric_.axes[2][0]};
      for (unsigned a = 0; a < kAxes; ++a) {
        const double* const tick = &metric_.axes[world_axis_[a]][std::size_t(upper[a] - 1)];
        local[world_axis_[a]] = tick[0] + share[a] * (tick[1] - tick[0]);
      }
    } else {
      for (unsigned c = 0; c < kCorners; ++c) {
        double weight = 1;
        for (unsigned a = 0; a < kAxes; ++a) weight *= c >> a & 1 ? share[a] : 1 - share[a];
        const Point corner = metric_.position(vertex(upper, c));
        for (std::size_t a = 0; a < 3; ++a) local[a] += weight * corner[a];
      }
    }
    for (std::size_t a = 0; a < 3; ++a) world[a] += dot(metric_.direction[a], local);
    return world;
  }

  bool is_mirrored() const {
    const auto step = [&](Point to) { return in_world(to) - in_world({}); };
    return kAxes == 3 && dot(step({1, 0, 0}), cross(step({0, 1, 0}), step({0, 0, 1}))) < 0;
  }

  Field field_;
  const Metric& metric_;
  Point origin_;
  Index size_{1, 1, 1};
  std::array<std::size_t, 3> world_axis_{};
  std::array<std::uint64_t, 3> cube_step_;
  std::array<Vertex, kCorners> corner_offsets_;
};

}  // namespace

Surfaces surfaces(const GridShape& grid, const Field& field, const Regions& regions,
                  const Metric& metric, Point origin, Team& team) {
  team.begin("surfaces");
  const int dimension = Lattice(GridShape{grid.size}, field.size).dimension;
  if (metric.points.empty() && metric.axes[0].empty())
    throw std::invalid_argument("the surfaces in a grid need its geometry");
  if (dimension == 3) return Net<3>(grid, field, metric, origin).build(regions, team);
  if (dimension == 2) return Net<2>(grid, field, metric, origin).build(regions, team);
  throw std::invalid_argument("regions have surfaces in 2D and 3D only");
}

}  // namespace morse_sandwich
