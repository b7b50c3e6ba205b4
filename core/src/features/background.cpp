#include "features/background.hpp"

#include <queue>
#include <utility>

#include "support/bits.hpp"
#include "support/parabolas.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

/// A background with fewer than one in so many of the vertices is left to the search.
constexpr std::size_t kSmallShare = 32;
/// Squared distances are kept as floats, so no step may be a smaller share of an axis's length than
/// this.
constexpr double kFinestStep = 1e-6;

/// The positions along the axes that are longer than 1, in units of the first step. It gives
/// nothing if they do not rise or fall steadily.
std::optional<std::array<std::vector<double>, 3>> ticks_of(const Metric& metric) {
  std::array<std::vector<double>, 3> ticks;
  double unit = 0, longest = 0, finest = INFINITY;
  for (std::size_t axis = 0, kept = 0; axis < 3; ++axis) {
    const auto along = metric.axes[axis];
    if (along.size() < 2) continue;
    const auto& to_world = metric.direction;
    const double scale = std::copysign(
        std::hypot(to_world[0][axis], to_world[1][axis], to_world[2][axis]), along[1] - along[0]);
    if (kept == 0) unit = scale * (along[1] - along[0]);
    std::vector<double>& own = ticks[kept++];
    for (const double tick : along) own.push_back(scale * (tick - along[0]) / unit);
    for (std::size_t i = 1; i < own.size(); ++i) {
      if (!(own[i] > own[i - 1])) return std::nullopt;
      finest = std::min(finest, own[i] - own[i - 1]);
    }
    longest = std::max(longest, own.back());
  }
  if (!(finest >= kFinestStep * longest) || longest == 0) return std::nullopt;
  return ticks;
}

/// The distance transform along one line. Unlike that of a signed distance, it also finds which
/// voxel is the nearest.
class Envelope {
 public:
  explicit Envelope(std::size_t size) : parabolas_(size + 1) {}

  /// Each voxel of the line gets the nearest of the exits that the line's voxels have. A voxel
  /// whose squared distance is 0 is no background, so no exit beyond it can be nearer than it is.
  void transform(std::span<const double> ticks, std::size_t stride, float* squares, Vertex* exits) {
    const std::size_t size = ticks.size();
    for (std::size_t begin = 0, end; begin < size; begin = end + 1) {
      while (squares[begin * stride] == 0)
        if (++begin == size) return;
      Parabola* const first = parabolas_.data();
      Parabola* stop = first;
      for (end = begin - (begin > 0); end < size; ++end) {
        const double height = squares[end * stride], centre = ticks[end];
        if (height == INFINITY) continue;
        stop =
            add_to_envelope(first, stop, {centre, height + centre * centre, exits[end * stride]});
        if (height == 0 && end > begin) break;
      }
      if (stop == first) continue;
      *stop = {0, INFINITY, kNone};
      for (const Parabola* lowest = first; begin < end; ++begin) {
        const double at = ticks[begin];
        const auto height = [&](const Parabola* p) { return p->lift - 2 * at * p->centre; };
        while (height(lowest + 1) < height(lowest)) ++lowest;
        squares[begin * stride] = float(height(lowest) + at * at);
        exits[begin * stride] = lowest->exit;
      }
    }
  }

 private:
  /// `lift` is its height at 0.
  struct Parabola {
    double centre, lift;
    Vertex exit;
  };

  std::vector<Parabola> parabolas_;
};

}  // namespace

/// Finds the nearest exit along the slowest axis, for many lines side by side.
template <class IsBackground>
void Background::sweep_last_axis(IsBackground is_background, Team& team) {
  constexpr std::size_t kLines = 1024;
  const std::vector<double>& ticks = ticks_[std::size_t(lattice_.dimension - 1)];
  const std::size_t stride = exits_.size() / ticks.size();
  team.slices(stride, kLines, [&](std::size_t begin, std::size_t end, unsigned) {
    vectorised([=, &ticks, exits = exits_.data(), squares = squares_.data()] {
      std::array<float, kLines> away;
      std::array<Vertex, kLines> nearest{};
      const auto sweep = [&](bool is_back, auto is_open, auto offer) {
        away.fill(INFINITY);
        for (std::size_t n = 0, before = 0; n < ticks.size(); ++n) {
          const std::size_t layer = is_back ? ticks.size() - 1 - n : n,
                            first = layer * stride + begin;
          const auto step = float(std::abs(ticks[layer] - ticks[std::exchange(before, layer)]));
          for (std::size_t i = 0; i < end - begin; ++i) {
            const bool goes_on = is_open(first + i);
            away[i] = std::bit_cast<float>(
                choose(goes_on, std::bit_cast<std::uint32_t>(away[i] + step), 0));
            nearest[i] = choose(goes_on, nearest[i], Vertex(first + i));
          }
          for (std::size_t i = 0; i < end - begin; ++i)
            offer(first + i, away[i] * away[i], nearest[i]);
        }
      };
      sweep(false, is_background, [=](std::size_t v, float square, Vertex exit) {
        squares[v] = square, exits[v] = exit;
      });
      sweep(
          true, [=](std::size_t v) { return squares[v] > 0; },
          [=](std::size_t v, float square, Vertex exit) {
            const float old = squares[v];
            exits[v] = choose(square < old, exit, exits[v]);
            squares[v] = square < old ? square : old;
          });
    });
  });
}

std::optional<Background> Background::share(const Lattice& lattice, const Field& field, Vertex last,
                                            const Metric& metric, Descent& descent, Team& team) {
  if (lattice.any_periodic || lattice.dimension < 2 || !metric.has_right_angles())
    return std::nullopt;
  auto ticks = ticks_of(metric);
  if (!ticks) return std::nullopt;
  return field.visit([&](auto* values) -> std::optional<Background> {
    const auto is_background = [=, top = ordered(values[last]),
                                ground = descent.ground.data()](std::size_t v) {
      return (ground[v] != Ground::slope) & (ordered(values[v]) == top);
    };
    // A sample tells its size well enough. A constant field has no exit.
    constexpr std::size_t kStride = 61;
    std::size_t found = 0;
    for (std::size_t v = 0; v < field.size; v += kStride) found += std::size_t(is_background(v));
    if (found * kStride * kSmallShare < field.size ||
        std::ranges::find(descent.ground, Ground::slope) == descent.ground.end())
      return std::nullopt;
    Background background(lattice, std::move(*ticks), field.size);
    background.sweep_last_axis(is_background, team);
    background.transform_other_axes(descent, team);
    return background;
  });
}

/// Each layer across the slowest axis is finished while it is in the cache.
void Background::transform_other_axes(Descent& descent, Team& team) {
  const std::size_t width = lattice_.size[0], rows = lattice_.dimension == 3 ? lattice_.size[1] : 1,
                    layer = width * rows;
  team.slices(exits_.size() / layer, (1 << 16) / layer + 1,
              [&](std::size_t begin, std::size_t end, unsigned) {
                Envelope envelope(std::max(width, rows));
                for (std::size_t first = begin * layer; first < end * layer; first += layer) {
                  float* const squares = &squares_[first];
                  Vertex* const exits = &exits_[first];
                  for (std::size_t x = 0; rows > 1 && x < width; ++x)
                    envelope.transform(ticks_[1], width, squares + x, exits + x);
                  for (std::size_t row = 0; row < layer; row += width)
                    envelope.transform(ticks_[0], 1, squares + row, exits + row);
                  vectorised([=, next = &descent.next[first], ground = &descent.ground[first]] {
                    for (std::size_t i = 0; i < layer; ++i)
                      next[i] = choose(squares[i] > 0, exits[i], next[i]);
                    for (std::size_t i = 0; i < layer; ++i)
                      ground[i] = Ground(choose(squares[i] > 0, std::uint32_t(Ground::shared),
                                                std::uint32_t(ground[i])));
                  });
                }
              });
}

/// The voxels that have no neighbour along an axis that is in their basin and nearer to an exit.
Buffer<Vertex> Background::find_strays(std::span<const std::uint32_t> basins, Team& team) const {
  const std::size_t width = lattice_.size[0], rows = exits_.size() / width,
                    grain = (1 << 16) / width + 1;
  std::vector<std::vector<Vertex>> parts(rows / grain + 1);
  team.slices(rows, grain, [&](std::size_t begin, std::size_t end, unsigned) {
    std::vector<std::int32_t> flags(width);
    for (std::size_t row = begin; row < end; ++row) {
      const auto first = Vertex(row * width);
      const Lattice::Index at = lattice_.index(first);
      vectorised([&, squares = &squares_[first], own = &basins[first], is_stray = flags.data(),
                  width] {
        for (std::size_t x = 0; x < width; ++x) is_stray[x] = squares[x] > 0;
        const auto look = [=](std::ptrdiff_t offset, std::size_t from, std::size_t to) {
          for (std::size_t x = from; x < to; ++x)
            is_stray[x] &= ((own + offset)[x] != own[x]) | !((squares + offset)[x] < squares[x]);
        };
        look(-1, 1, width), look(1, 0, width - 1);
        for (std::size_t axis = 1, stride = width; axis < 3; stride *= lattice_.size[axis++]) {
          if (at[axis] > 0) look(-std::ptrdiff_t(stride), 0, width);
          if (at[axis] + 1 < lattice_.size[axis]) look(std::ptrdiff_t(stride), 0, width);
        }
      });
      for (auto x = flags.begin(); (x = std::find(x, flags.end(), 1)) != flags.end(); ++x)
        parts[begin / grain].push_back(first + Vertex(x - flags.begin()));
    }
  });
  return joined(std::span(std::as_const(parts)), team);
}

double Background::squared_length(const Lattice::Index& from, Vertex to) const {
  const Lattice::Index other = lattice_.index(to);
  double sum = 0;
  for (std::size_t axis = 0; axis < std::size_t(lattice_.dimension); ++axis) {
    const double along = ticks_[axis][from[axis]] - ticks_[axis][other[axis]];
    sum += along * along;
  }
  return sum;
}

// Voxels are taken by their distance. So all that are nearer have their final basins, and a voxel
// that shares a basin with one of those is connected to an exit of that basin.
void Background::reconnect(std::span<std::uint32_t> basins, Team& team) {
  const auto by_distance = [&](Vertex v) {
    return std::uint64_t{std::bit_cast<std::uint32_t>(squares_[v])} << 32 | v;
  };
  std::vector<std::uint64_t> strays;
  for (const Vertex v : find_strays(basins, team)) strays.push_back(by_distance(v));
  std::priority_queue queue(std::greater{}, std::move(strays));
  for (Pulse pulse(team); !queue.empty(); pulse()) {
    const auto v = Vertex(queue.top());
    while (!queue.empty() && Vertex(queue.top()) == v) queue.pop();
    const Lattice::Index at = lattice_.index(v);
    std::array<Vertex, Stencil::kMaxDirections> all;
    std::size_t count = 0;
    for_each_bit(lattice_.stencil->edges,
                 [&](unsigned k) { count += (all[count] = lattice_.neighbour(at, k)) != kNone; });
    const std::span neighbours(all.data(), count);
    const auto is_nearer = [&](Vertex u) { return squares_[u] < squares_[v]; };
    if (std::ranges::any_of(neighbours,
                            [&](Vertex u) { return basins[u] == basins[v] && is_nearer(u); }))
      continue;
    std::pair<double, Vertex> best{INFINITY, v};
    for (const Vertex u : neighbours) {
      if (is_nearer(u)) best = std::min(best, {squared_length(at, exits_[u]), u});
      if (basins[u] == basins[v] && squares_[u] > squares_[v]) queue.push(by_distance(u));
    }
    basins[v] = basins[best.second], exits_[v] = exits_[best.second];
  }
}

}  // namespace morse_sandwich
