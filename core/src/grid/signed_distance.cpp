// The squared distance is found one axis at a time, as the lower envelope of parabolas along each
// line. One array serves both kinds of voxel, with the kind
// as its sign: along a line, no voxel beyond the ends of a run can be nearer than those ends are.
#include "morse_sandwich/signed_distance.hpp"

#include <cmath>
#include <stdexcept>

#include "support/parabolas.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

class LineTransform {
 public:
  explicit LineTransform(const RuledAxis& axis)
      : size_(axis.ticks.size()), is_periodic_(axis.period > 0), scale_(axis.unit * axis.unit) {
    for (int turn = 0; turn < (is_periodic_ ? 3 : 1); ++turn)
      for (const double tick : axis.ticks) ticks_.push_back(tick + turn * axis.period);
    turns_.resize(ticks_.size());
    envelope_.resize(ticks_.size() + 2);
  }

  /// The line has signed squared distances, and gets those that this axis allows too.
  void operator()(double* line) {
    if (!is_periodic_) return transform(line, 0, size_);
    // A turn on either side holds the nearest copy of each voxel.
    for (std::size_t turn = 0; turn < 3; ++turn) std::copy_n(line, size_, &turns_[turn * size_]);
    transform(turns_.data(), size_, 2 * size_);
    std::copy_n(&turns_[size_], size_, line);
  }

 private:
  /// `lift` is the height at 0, which is all that tells one parabola from another but its centre.
  struct Parabola {
    double centre, height, lift;
  };

  /// Only the places from `first` up to `stop` are wanted.
  void transform(double* line, std::size_t first, std::size_t stop) {
    const std::size_t size = ticks_.size();
    std::size_t begin = first;
    while (begin > 0 && (line[begin - 1] < 0) == (line[first] < 0)) --begin;
    for (std::size_t end; begin < stop; begin = end) {
      const bool is_solid = line[begin] < 0;
      count_ = 0;
      if (begin > 0) add(ticks_[begin - 1], 0);
      for (end = begin; end < size && (line[end] < 0) == is_solid; ++end)
        if (std::isfinite(line[end])) add(ticks_[end], std::abs(line[end]));
      if (end < size) add(ticks_[end], 0);
      if (count_ == 0) continue;

      const double sign = is_solid ? -1 : 1;
      const Parabola *lowest = envelope_.data(), *const last = lowest + count_ - 1;
      for (std::size_t i = std::max(begin, first); i < std::min(end, stop); ++i) {
        const auto height = [&](const Parabola* p) {
          const double away = ticks_[i] - p->centre;
          return p->height + scale_ * (away * away);
        };
        double least = height(lowest);
        for (double next; lowest < last && (next = height(lowest + 1)) <= least; ++lowest)
          least = next;
        line[i] = sign * least;
      }
    }
  }

  void add(double centre, double height) {
    const Parabola added{centre, height, height + scale_ * (centre * centre)};
    Parabola* const first = envelope_.data();
    count_ = std::size_t(add_to_envelope(first, first + count_, added) - first);
  }

  std::size_t size_;
  bool is_periodic_;
  double scale_;
  std::vector<double> ticks_, turns_;
  std::vector<Parabola> envelope_;
  std::size_t count_ = 0;
};

/// Transforms every line along an axis whose voxels are `stride` apart. Lines that lie side by side
/// are copied out together, so that each cache line is read once. `read(i)` gives a voxel's value,
/// and `write(value)` what is kept of it.
template <class Read, class Write>
void transform_lines(Buffer<double>& values, const RuledAxis& axis, std::size_t stride, Team& team,
                     Read read, Write write) {
  constexpr std::size_t kTogether = 16;
  const std::size_t size = axis.ticks.size(), bundles = (stride + kTogether - 1) / kTogether;
  const std::size_t tasks = values.size() / size / stride * bundles;
  PerWorker<LineTransform> transforms(team);
  PerWorker<std::vector<double>> copies(team);
  const std::size_t grain = (1 << 15) / (size * std::min(stride, kTogether)) + 1;
  team.slices(tasks, grain, [&](std::size_t begin, std::size_t end, unsigned worker) {
    LineTransform& transform = transforms.get(worker, axis);
    double* const lines = copies.get(worker, size * std::min(stride, kTogether)).data();
    for (std::size_t task = begin; task < end; ++task) {
      const std::size_t column = task % bundles * kTogether,
                        width = std::min(kTogether, stride - column);
      const std::size_t start = task / bundles * size * stride + column;
      for (std::size_t i = 0; i < size; ++i)
        for (std::size_t k = 0; k < width; ++k) lines[k * size + i] = read(start + i * stride + k);
      for (std::size_t k = 0; k < width; ++k) transform(lines + k * size);
      for (std::size_t i = 0; i < size; ++i)
        for (std::size_t k = 0; k < width; ++k)
          values[start + i * stride + k] = write(lines[k * size + i]);
    }
  });
}

}  // namespace

Buffer<double> signed_distance(std::span<const std::uint8_t> solid, std::array<RuledAxis, 3> axes,
                               Team& team) {
  const std::size_t nx = axes[0].ticks.size(), ny = axes[1].ticks.size();
  if (nx * ny * axes[2].ticks.size() != solid.size())
    throw std::invalid_argument("the grid needs one flag per voxel");
  team.begin("signed distance");
  Buffer<double> values(solid.size());
  if (values.empty()) return values;
  // In units of the finest axis, the squares on cubic voxels are whole numbers, and so are exact.
  const double unit = std::min({axes[0].unit, axes[1].unit, axes[2].unit});
  for (RuledAxis& axis : axes) axis.unit /= unit;

  const auto start = [&](std::size_t i) { return solid[i] ? -double(INFINITY) : double(INFINITY); };
  const auto read = [&](std::size_t i) { return values[i]; };
  const auto same = [](double square) { return square; };
  const auto root = [&](double square) {
    return std::copysign(unit * std::sqrt(std::abs(square)), square);
  };
  transform_lines(values, axes[0], 1, team, start, same);
  transform_lines(values, axes[1], nx, team, read, same);
  transform_lines(values, axes[2], nx * ny, team, read, root);
  return values;
}

}  // namespace morse_sandwich
