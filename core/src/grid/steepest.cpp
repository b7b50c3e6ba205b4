#include "grid/steepest.hpp"

#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

constexpr std::size_t kBlock = 1024;

/// A slope only chooses among neighbours that are known to be lower, so it may be rounded.
template <class T>
using Slope = std::conditional_t<sizeof(T) <= 2 || std::same_as<T, float>, float, double>;

/// A slope as bits that compare as it does, with the direction in the lowest five. So the largest
/// names the steepest, and any is above 0. A NaN, as between infinities, counts as flat.
template <class T>
MORSE_SANDWICH_INLINE auto score(T from, T to, Slope<T> scale, unsigned k) {
  using Bits = std::conditional_t<sizeof(Slope<T>) == 4, std::int32_t, std::int64_t>;
  const Slope<T> slope = (as_number<Slope<T>>(from) - as_number<Slope<T>>(to)) * scale;
  const Bits bits = std::bit_cast<Bits>(slope) & -Bits(slope > 0);
  return Bits((bits & ~Bits{63}) | 32 | Bits(k));
}

template <class T, class Mask>
void choose(const T* values, const Lattice& lattice, const Field& field, const Mask* masks,
            std::size_t begin, std::size_t end, std::uint8_t* out) {
  using Score = decltype(score(T{}, T{}, 0, 0));
  std::array<Score, kBlock> best{};
  const unsigned half = lattice.stencil->half;
  std::array<Slope<T>, Stencil::kMaxDirections> scales;
  for (unsigned k = 0; k < 2 * half; ++k) {
    if (!(lattice.stencil->edges >> k & 1)) continue;
    const auto& [x, y, z] = lattice.stencil->steps[k];
    const Slope<T> scale = scales[k] =
        Slope<T>((field.superlevel ? -1 : 1) / std::sqrt(x * x + y * y + z * z));
    const std::size_t reach = lattice.offsets[k % half];
    const std::size_t from = k < half ? begin : std::max(begin, reach);
    const std::size_t to = k < half ? std::min(end, field.size - reach) : end;
    if (from >= to) continue;
    const T *const here = values + from, *const there = k < half ? here + reach : here - reach;
    const Mask* const mask = masks + from;
    for (std::size_t i = 0, first = from - begin, count = to - from; i < count; ++i)
      best[first + i] = std::max(
          best[first + i], Score(score(here[i], there[i], scale, k) & -Score(mask[i] >> k & 1)));
  }
  // Across a periodic seam, a neighbour is not at its flat offset.
  for (std::size_t v = begin; lattice.any_periodic && v < end; ++v) {
    if (!(masks[v] & LowerMasks<Mask>::kBorder)) continue;
    best[v - begin] = 0;
    for_each_bit(masks[v] & lattice.stencil->edges, [&](unsigned k) {
      const Vertex u = lattice.neighbour(lattice.index(Vertex(v)), k);
      best[v - begin] = std::max(best[v - begin], score(values[v], values[u], scales[k], k));
    });
  }
  for (std::size_t i = 0; i < end - begin; ++i) out[begin + i] = std::uint8_t(best[i] & 31);
}

}  // namespace

template <class Mask>
Buffer<std::uint8_t> steepest_directions(const Lattice& lattice, const Field& field,
                                         const LowerMasks<Mask>& gradient, Team& team) {
  Buffer<std::uint8_t> directions(field.size);
  field.visit([&](auto* values) {
    team.slices(field.size, 128 * kBlock, [&](std::size_t first, std::size_t stop, unsigned) {
      for (std::size_t begin = first; begin < stop; begin += kBlock)
        vectorised([&] {
          choose(values, lattice, field, gradient.masks.data(), begin,
                 std::min(stop, begin + kBlock), directions.data());
        });
    });
  });
  return directions;
}

template Buffer<std::uint8_t> steepest_directions(const Lattice&, const Field&,
                                                  const LowerMasks<std::uint16_t>&, Team&);
template Buffer<std::uint8_t> steepest_directions(const Lattice&, const Field&,
                                                  const LowerMasks<std::uint32_t>&, Team&);

}  // namespace morse_sandwich
