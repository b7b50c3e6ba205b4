#include "grid/steepest.hpp"

#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

constexpr std::size_t kBlock = 1024;

/// A slope only chooses among neighbours that are known to be lower, so it may be rounded.
template <class T>
using Slope = std::conditional_t<sizeof(T) <= 2 || std::same_as<T, float>, float, double>;

/// A slope as bits that compare as it does, with the direction in the lowest four. So the largest
/// names the steepest, and any is above 0. A NaN, as between infinities, counts as flat.
template <class T>
MORSE_SANDWICH_INLINE auto score(T from, T to, Slope<T> scale, unsigned k) {
  using Bits = std::conditional_t<sizeof(Slope<T>) == 4, std::int32_t, std::int64_t>;
  const Slope<T> slope = (as_number<Slope<T>>(from) - as_number<Slope<T>>(to)) * scale;
  const Bits bits = std::bit_cast<Bits>(slope) & -Bits(slope > 0);
  return Bits((bits & ~Bits{31}) | 16 | Bits(k));
}

template <class T>
void choose(const T* values, const Lattice& lattice, const Field& field, const std::uint16_t* masks,
            std::size_t begin, std::size_t end, std::uint8_t* out) {
  using Score = decltype(score(T{}, T{}, 0, 0));
  std::array<Score, kBlock> best{};
  const unsigned half = lattice.link->half;
  std::array<Slope<T>, LinkTable::kMaxDirections> scales;
  for (unsigned k = 0; k < 2 * half; ++k) {
    const auto& [x, y, z] = lattice.link->steps[k];
    const Slope<T> scale = scales[k] =
        Slope<T>((field.superlevel ? -1 : 1) / std::sqrt(x * x + y * y + z * z));
    const std::size_t reach = lattice.offsets[k % half];
    const std::size_t from = k < half ? begin : std::max(begin, reach);
    const std::size_t to = k < half ? std::min(end, field.size - reach) : end;
    if (from >= to) continue;
    const T *const here = values + from, *const there = k < half ? here + reach : here - reach;
    const std::uint16_t* const mask = masks + from;
    for (std::size_t i = 0, first = from - begin, count = to - from; i < count; ++i)
      best[first + i] = std::max(
          best[first + i], Score(score(here[i], there[i], scale, k) & -Score(mask[i] >> k & 1)));
  }
  // Across a periodic seam, a neighbour is not at its flat offset.
  for (std::size_t v = begin; lattice.any_periodic && v < end; ++v) {
    if (!(masks[v] & LowerMasks::kBorder)) continue;
    best[v - begin] = 0;
    for_each_bit(unsigned(masks[v] & LowerMasks::kLower), [&](unsigned k) {
      const Vertex u = lattice.neighbour(lattice.index(Vertex(v)), k);
      best[v - begin] = std::max(best[v - begin], score(values[v], values[u], scales[k], k));
    });
  }
  for (std::size_t i = 0; i < end - begin; ++i) out[begin + i] = std::uint8_t(best[i] & 15);
}

}  // namespace

Buffer<std::uint8_t> steepest_directions(const Lattice& lattice, const Field& field,
                                         const LowerMasks& gradient, Team& team) {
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

}  // namespace morse_sandwich
