#include "grid/steepest.hpp"

#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

constexpr std::size_t kBlock = 1024;

/// A slope only chooses among neighbours that are known to be lower, so it may be rounded.
template <class T>
using Slope = std::conditional_t<sizeof(T) <= 2 || std::same_as<T, float>, float, double>;

constexpr unsigned kDirection = 31, kIsBefore = 32, kIsLower = 64, kFlags = 127;

/// A slope as bits that compare as it does, with the flags and the direction in the lowest seven.
/// So the largest names the steepest, and a lower value wins even if its slope rounds to 0.
template <class T>
MORSE_SANDWICH_INLINE auto score(T from, T to, Slope<T> scale, unsigned k) {
  using Bits = std::conditional_t<sizeof(Slope<T>) == 4, std::int32_t, std::int64_t>;
  const Slope<T> here = as_number<Slope<T>>(from), there = as_number<Slope<T>>(to);
  const Slope<T> slope = difference<Slope<T>>(from, to) * scale;
  bool differs = here != there;
  if constexpr (std::integral<T>) differs = from != to;
  const Bits bits = std::bit_cast<Bits>(slope) & -Bits(slope > 0);
  return Bits((bits & ~Bits{kFlags}) | (-Bits(differs) & Bits{kIsLower}) | Bits(kIsBefore | k));
}

/// Where a block's vertices have a neighbour at the flat offset of direction `k`.
struct Overlap {
  Overlap(const Lattice& lattice, std::size_t size, unsigned k, std::size_t begin,
          std::size_t end) {
    const bool forward = k < lattice.stencil->half;
    const std::size_t reach = lattice.offsets[k % lattice.stencil->half];
    here = forward ? begin : std::min(end, std::max(begin, reach));
    count = std::max(here, forward ? std::min(end, size - reach) : end) - here;
    there = count == 0 ? here : forward ? here + reach : here - reach;
  }

  std::size_t here, there, count;
};

/// Where some steps are much longer than the others, no edge runs at 45 degrees, and lines would
/// all take the long step at once. So that counts as a little steeper at a few vertices, evenly
/// strewn, and as less steep at the rest: a staircase stands in for the missing diagonal.
template <class Factor>
struct Staircase {
  static constexpr double kStretch = 3;
  static constexpr Factor kBias = Factor(1.5);

  Staircase(const Lattice& lattice, const StepLengths& lengths, std::size_t begin,
            std::size_t end) {
    double shortest = HUGE_VAL, stretch = 0;
    for_each_bit(lattice.stencil->edges,
                 [&](unsigned k) { shortest = std::min(shortest, lengths[k]); });
    for (std::size_t axis = 0; axis < 3; ++axis) {
      Stencil::Step step{};
      step[axis] = 1;
      const unsigned k = lattice.stencil->find(step);
      if (k == Stencil::kNowhere || !(lengths[k] > kStretch * shortest)) continue;
      long_steps |= lattice.upwards[axis] | lattice.downwards[axis];
      stretch = std::max(stretch, lengths[k] / shortest);
    }
    const auto share = std::uint32_t(0xFFFFFFFF / (1 + stretch));
    Lattice::Index at = lattice.index(Vertex(begin));
    for (std::size_t i = 0; long_steps && i < end - begin; ++i) {
      const std::uint32_t phase =
          0x80000000 + at[0] * 0x9E3779B9 + at[1] * 0x6A09E667 + at[2] * 0xBB67AE85;
      factors[i] = phase < share ? kBias : 1 / kBias;
      if (++at[0] == lattice.size[0]) at = lattice.index(Vertex(begin + i + 1));
    }
  }

  Directions long_steps = 0;
  std::array<Factor, kBlock> factors;
};

template <class T, class Mask>
void choose(const T* values, const Lattice& lattice, const Field& field, const Mask* masks,
            const StepLengths& lengths, std::size_t begin, std::size_t end,
            Vertex* MORSE_SANDWICH_RESTRICT next, std::uint8_t* MORSE_SANDWICH_RESTRICT is_slope) {
  using Score = decltype(score(T{}, T{}, 0, 0));
  std::array<Score, kBlock> best{};
  std::array<Slope<T>, Stencil::kMaxDirections> scales;
  const Staircase<Slope<T>> stairs(lattice, lengths, begin, end);
  std::array<Slope<T>, kBlock> ones;
  ones.fill(1);
  const auto factors = [&](unsigned k) {
    return (stairs.long_steps >> k & 1 ? stairs.factors : ones).data();
  };
  for (unsigned k = 0; k < lattice.stencil->size(); ++k) {
    if (!(lattice.stencil->edges >> k & 1)) continue;
    const Slope<T> scale = scales[k] = Slope<T>((field.superlevel ? -1 : 1) / lengths[k]);
    const Overlap overlap(lattice, field.size, k, begin, end);
    const T *const here = values + overlap.here, *const there = values + overlap.there;
    const Mask* const mask = masks + overlap.here;
    const Slope<T>* const factor = factors(k) + (overlap.here - begin);
    for (std::size_t i = 0, first = overlap.here - begin; i < overlap.count; ++i)
      best[first + i] = std::max(
          best[first + i],
          Score(score(here[i], there[i], scale * factor[i], k) & -Score(mask[i] >> k & 1)));
  }
  const auto offsets = lattice.offsets;
  for (std::size_t v = begin; v < end; ++v) {
    const auto flags =
        unsigned(best[v - begin]) & -unsigned(masks[v] != LowerMasks<Mask>::kRemoved);
    next[v] = Vertex(v) + (offsets[flags & kDirection] & -unsigned((flags & kIsBefore) != 0));
    is_slope[v] = (flags & kIsLower) != 0;
  }
  // Across a periodic seam, a neighbour is not at its flat offset.
  for (std::size_t v = begin; lattice.any_periodic && v < end; ++v) {
    if (!(masks[v] & LowerMasks<Mask>::kBorder)) continue;
    Score steepest = 0;
    for_each_bit(masks[v] & lattice.stencil->edges, [&](unsigned k) {
      const Vertex u = lattice.neighbour(lattice.index(Vertex(v)), k);
      if (const Score found = score(values[v], values[u], scales[k] * factors(k)[v - begin], k);
          found > steepest)
        steepest = found, next[v] = u;
    });
    is_slope[v] = (steepest & Score{kIsLower}) != 0;
  }
}

template <class Mask>
void survey(const Lattice& lattice, const Mask* masks, std::span<const std::uint8_t> is_slope,
            std::size_t begin, std::size_t end, Ground* MORSE_SANDWICH_RESTRICT ground) {
  std::array<std::uint8_t, kBlock> is_rim{};
  for (unsigned k = 0; k < lattice.stencil->size(); ++k) {
    if (!(lattice.stencil->edges >> k & 1)) continue;
    const Overlap overlap(lattice, is_slope.size(), k, begin, end);
    const std::uint8_t* const there = is_slope.data() + overlap.there;
    for (std::size_t i = 0, first = overlap.here - begin; i < overlap.count; ++i)
      is_rim[first + i] |= there[i];
  }
  const Mask seam = lattice.any_periodic ? LowerMasks<Mask>::kBorder : 0;
  for (std::size_t v = begin; v < end; ++v) {
    const Ground flat = is_rim[v - begin] | (masks[v] & seam) ? Ground::rim : Ground::plateau;
    const bool is_sloping = is_slope[v] | (masks[v] == LowerMasks<Mask>::kRemoved);
    ground[v] = is_sloping ? Ground::slope : flat;
  }
}

}  // namespace

std::optional<StepLengths> even_steps(const Lattice& lattice, const Metric& metric) {
  if (!metric.points.empty()) return {};
  for (const auto& ticks : metric.axes)
    for (std::size_t i = 2; i < ticks.size(); ++i)
      if (std::abs((ticks[i] - ticks[i - 1]) / (ticks[1] - ticks[0]) - 1) > 1e-6) return {};
  StepLengths lengths{};
  for (unsigned k = 0; k < lattice.stencil->size(); ++k) {
    const auto& [x, y, z] = lattice.stencil->steps[k];
    const Lattice::Index from{x < 0, y < 0, z < 0};
    // As a share of the first, so that no unit makes a slope overflow.
    lengths[k] =
        metric.length(lattice.vertex(from), lattice.neighbour(from, k)) / metric.length(0, 1);
  }
  return lengths;
}

template <class Mask>
Descent steepest_on_lattice(const Lattice& lattice, const Field& field,
                            const LowerMasks<Mask>& gradient, const StepLengths& lengths,
                            Team& team) {
  const auto each_block = [&](auto&& body) {
    team.slices(field.size, 128 * kBlock, [&](std::size_t first, std::size_t stop, unsigned) {
      for (std::size_t begin = first; begin < stop; begin += kBlock)
        vectorised([&] { body(begin, std::min(stop, begin + kBlock)); });
    });
  };
  Descent descent{Buffer<Vertex>(field.size), Buffer<Ground>(field.size)};
  Buffer<std::uint8_t> is_slope(field.size);
  const Mask* const masks = gradient.masks.data();
  field.visit([&](auto* values) {
    each_block([&](std::size_t begin, std::size_t end) {
      choose(values, lattice, field, masks, lengths, begin, end, descent.next.data(),
             is_slope.data());
    });
  });
  each_block([&](std::size_t begin, std::size_t end) {
    survey(lattice, masks, is_slope, begin, end, descent.ground.data());
  });
  return descent;
}

template Descent steepest_on_lattice(const Lattice&, const Field&, const LowerMasks<std::uint16_t>&,
                                     const StepLengths&, Team&);
template Descent steepest_on_lattice(const Lattice&, const Field&, const LowerMasks<std::uint32_t>&,
                                     const StepLengths&, Team&);

}  // namespace morse_sandwich
