#include "grid/steepest.hpp"

#include <memory>

#include "grid/step_scales.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

constexpr std::size_t kChunk = StepScales::kChunk;

/// A slope only chooses among neighbours that are known to be lower, so it may be rounded.
template <class T>
using Slope = std::conditional_t<sizeof(T) <= 2 || std::same_as<T, float>, float, double>;

constexpr unsigned kDirection = 31, kIsBefore = 32, kIsLower = 64, kFlags = 127;

/// Rounds a double to a float's precision, but keeps its range.
MORSE_SANDWICH_INLINE double as_rounded(double x) {
  constexpr std::uint64_t kDropped = (1 << 29) - 1;
  const auto bits = std::bit_cast<std::uint64_t>(x);
  return std::bit_cast<double>((bits + kDropped / 2 + (bits >> 29 & 1)) & ~kDropped);
}
MORSE_SANDWICH_INLINE float as_rounded(float x) { return x; }

/// A slope as bits that compare as it does, with the flags and the direction in the lowest seven.
/// So the largest names the steepest, and a lower value wins even if its slope rounds to 0.
/// Every type is rounded as a float is, so the choice does not depend on how a field is stored.
template <class T>
MORSE_SANDWICH_INLINE auto score(T from, T to, Slope<T> scale, unsigned k) {
  using Bits = std::conditional_t<sizeof(Slope<T>) == 4, std::int32_t, std::int64_t>;
  const Slope<T> here = as_number<Slope<T>>(from), there = as_number<Slope<T>>(to);
  const Slope<T> slope = as_rounded(as_rounded(difference<Slope<T>>(from, to)) * scale);
  constexpr Bits kIgnored = (Bits{kFlags + 1} << (sizeof(Bits) == 4 ? 0 : 29)) - 1;
  bool differs = here != there;
  if constexpr (std::integral<T>) differs = from != to;
  const Bits bits = std::bit_cast<Bits>(slope) & -Bits(slope > 0);
  return Bits((bits & ~kIgnored) | (-Bits(differs) & Bits{kIsLower}) | Bits(kIsBefore | k));
}

/// Where a chunk's vertices have a neighbour at the flat offset of direction `k`.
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

template <class T, class Mask>
void choose(const T* values, const Lattice& lattice, const Field& field, const Mask* masks,
            const StepScales::Table& scales, std::size_t begin, std::size_t end,
            Vertex* MORSE_SANDWICH_RESTRICT next, std::uint8_t* MORSE_SANDWICH_RESTRICT is_slope) {
  using Score = decltype(score(T{}, T{}, 0, 0));
  std::array<Score, kChunk> best{};
  const Slope<T> sign = field.superlevel ? -1 : 1;
  for (unsigned k = 0; k < lattice.stencil->size(); ++k) {
    if (!(lattice.stencil->edges >> k & 1)) continue;
    const Overlap overlap(lattice, field.size, k, begin, end);
    const T *const here = values + overlap.here, *const there = values + overlap.there;
    const Mask* const mask = masks + overlap.here;
    const float* const scale = scales[k].data() + (overlap.here - begin);
    for (std::size_t i = 0, first = overlap.here - begin; i < overlap.count; ++i)
      best[first + i] =
          std::max(best[first + i],
                   Score(score(here[i], there[i], sign * scale[i], k) & -Score(mask[i] >> k & 1)));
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
      if (const Score found = score(values[v], values[u], sign * scales[k][v - begin], k);
          found > steepest)
        steepest = found, next[v] = u;
    });
    is_slope[v] = (steepest & Score{kIsLower}) != 0;
  }
}

template <class Mask>
void survey(const Lattice& lattice, const Mask* masks, std::span<const std::uint8_t> is_slope,
            std::size_t begin, std::size_t end, Ground* MORSE_SANDWICH_RESTRICT ground) {
  std::array<std::uint8_t, kChunk> is_rim{};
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

template <class Mask>
Descent steepest_on_lattice(const Lattice& lattice, const Field& field,
                            const LowerMasks<Mask>& gradient, const Metric& metric, Team& team) {
  const auto each_chunk = [&](auto&& body) {
    team.slices(field.size, 128 * kChunk,
                [&](std::size_t first, std::size_t stop, unsigned worker) {
                  for (std::size_t begin = first; begin < stop; begin += kChunk)
                    vectorised([&] { body(begin, std::min(stop, begin + kChunk), worker); });
                });
  };
  Descent descent{Buffer<Vertex>(field.size), Buffer<Ground>(field.size)};
  Buffer<std::uint8_t> is_slope(field.size);
  const Mask* const masks = gradient.masks.data();
  const StepScales scales(lattice, metric);
  std::vector<std::unique_ptr<StepScales::Table>> tables(team.size());
  field.visit([&](auto* values) {
    each_chunk([&](std::size_t begin, std::size_t end, unsigned worker) {
      auto& table = tables[worker];
      const bool is_new = !table;
      if (is_new) table = std::make_unique<StepScales::Table>();
      if (!scales.is_uniform())
        scales.fill(begin, end, *table);
      else if (is_new)
        scales.fill(0, std::min(kChunk, field.size), *table);
      choose(values, lattice, field, masks, *table, begin, end, descent.next.data(),
             is_slope.data());
    });
  });
  each_chunk([&](std::size_t begin, std::size_t end, unsigned) {
    survey(lattice, masks, is_slope, begin, end, descent.ground.data());
  });
  return descent;
}

template Descent steepest_on_lattice(const Lattice&, const Field&, const LowerMasks<std::uint16_t>&,
                                     const Metric&, Team&);
template Descent steepest_on_lattice(const Lattice&, const Field&, const LowerMasks<std::uint32_t>&,
                                     const Metric&, Team&);

}  // namespace morse_sandwich
