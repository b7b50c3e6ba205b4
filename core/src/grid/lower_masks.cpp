#include "grid/lower_masks.hpp"

#include "support/bits.hpp"
#include "support/values_changed.hpp"

namespace morse_sandwich {
namespace {

/// A chunk's masks stay in the first-level cache through all the passes over it. Chunks ignore
/// rows, so that a thin grid fills vector registers as well as a wide one.
constexpr std::size_t kChunk = 2048;
constexpr std::size_t kComparisonsPerTask = 1 << 22;

template <bool OrEqual, class T>
bool below(T a, T b) {
  if constexpr (std::same_as<T, Half>)
    return below<OrEqual>(ordered(a), ordered(b)) & !is_nan(a) & !is_nan(b);
  else
    return OrEqual ? a <= b : a < b;
}

template <bool OrEqual, class T, class Mask>
void mark_below(const T* a, const T* b, std::size_t n, Mask bit,
                Mask* MORSE_SANDWICH_RESTRICT masks) {
  for (std::size_t i = 0; i < n; ++i) masks[i] |= below<OrEqual>(a[i], b[i]) ? bit : Mask{0};
}

template <class Mask>
void unmark_masked(const std::uint8_t* keep, std::size_t n, Mask bit,
                   Mask* MORSE_SANDWICH_RESTRICT masks) {
  for (std::size_t i = 0; i < n; ++i) masks[i] &= keep[i] ? Mask(~0u) : Mask(~bit);
}

/// Compares each vertex with those at its flat offsets, as if the box had no sides.
template <class T, class Mask>
void compare(const T* values, const Lattice& lattice, const Field& field, std::size_t begin,
             std::size_t end, Mask* masks) {
  std::fill(masks + begin, masks + end, 0);
  const unsigned half = lattice.stencil->half;
  for (unsigned k = 0; k < 2 * half; ++k) {
    const bool forward = k < half;
    const std::size_t reach = lattice.offsets[k % half];
    const std::size_t from = forward ? begin : std::max(begin, reach);
    const std::size_t to = forward ? std::min(end, field.size - reach) : end;
    if (from >= to) continue;
    const std::size_t other = forward ? from + reach : from - reach;
    const T *a = values + other, *b = values + from;
    if (field.superlevel) std::swap(a, b);
    if (forward == field.superlevel)
      mark_below<true>(a, b, to - from, Mask(1u << k), masks + from);
    else
      mark_below<false>(a, b, to - from, Mask(1u << k), masks + from);
    if (field.keep) unmark_masked(field.keep + other, to - from, Mask(1u << k), masks + from);
  }
}

/// Corrects the directions that leave the box.
template <class Mask>
void mend_border(const Lattice& lattice, const Field& field, Vertex begin, Vertex end,
                 Mask* masks) {
  const Vertex width = lattice.size[0];
  const Directions outside = lattice.is_outside_lower ? lattice.stencil->all : 0;
  Lattice::Index at = lattice.index(begin);
  const auto mend = [&](Vertex v, Vertex x, Directions leaving) {
    masks[v] = Mask((masks[v] & ~leaving) | (leaving & outside) | LowerMasks<Mask>::kBorder);
    if (!lattice.any_periodic) return;
    for_each_bit(leaving, [&](unsigned k) {
      const Vertex u = lattice.neighbour({x, at[1], at[2]}, k);
      if (u == kNone) return;
      const bool is_lower = field.before(u, v) && field.present(u);
      masks[v] = Mask((masks[v] & ~(1u << k)) | Directions{is_lower} << k);
    });
  };
  for (Vertex v = begin; v < end;) {
    const Vertex row = v - at[0], stop = std::min(end, row + width);
    if (const Directions leaving = lattice.leaving(1, at[1]) | lattice.leaving(2, at[2]))
      for (Vertex u = v; u < stop; ++u) mend(u, u - row, leaving);
    if (v == row) mend(row, 0, lattice.downwards[0]);
    if (stop == row + width) mend(stop - 1, width - 1, lattice.upwards[0]);
    v = stop;
    at[0] = 0;
    if (++at[1] == lattice.size[1]) at[1] = 0, ++at[2];
  }
}

struct Census {
  std::uint32_t removed = 0, nans = 0;
  /// Grows with the largest key in the chunk.
  std::uint64_t height = 0;
};

template <class T, class Mask>
Census mark_removed(const T* values, const std::uint8_t* keep, bool superlevel, std::size_t n,
                    Mask* MORSE_SANDWICH_RESTRICT masks) {
  using Key = decltype(ordered(T{}));
  const Key flip = superlevel ? std::numeric_limits<Key>::max() : 0;
  Key height = 0;
  std::uint32_t removed = 0, nans = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const bool kept = keep[i], nan = is_nan(values[i]), gone = !kept | nan;
    removed += gone;
    nans += kept & nan;
    masks[i] = gone ? LowerMasks<Mask>::kRemoved : masks[i];
    height = std::max(height, Key((ordered(values[i]) ^ flip) & (Key(gone) - 1)));
  }
  return {removed, nans, height};
}

}  // namespace

template <class Mask>
LowerMasks<Mask>::LowerMasks(const Lattice& lattice, const Field& field, Team& team,
                             const Recode& recode)
    : masks(field.size) {
  const std::size_t chunks = (field.size + kChunk - 1) / kChunk;
  const auto end_of = [&](std::size_t chunk) { return std::min(field.size, (chunk + 1) * kChunk); };
  const std::vector<std::uint8_t> keep_all(kChunk, 1);
  std::vector<Census> census(chunks);
  const std::size_t most = kComparisonsPerTask / kChunk / (2 * lattice.stencil->half + 2);
  team.slices(chunks, team.grain(chunks, most / 4, most),
              [&](std::size_t first, std::size_t stop, unsigned) {
                field.visit([&](auto* values) {
                  for (std::size_t chunk = first; chunk < stop; ++chunk) {
                    const std::size_t begin = chunk * kChunk, end = end_of(chunk);
                    vectorised([&] { compare(values, lattice, field, begin, end, masks.data()); });
                    mend_border(lattice, field, Vertex(begin), Vertex(end), masks.data());
                    census[chunk] = vectorised([&] {
                      return mark_removed(values + begin,
                                          field.keep ? field.keep + begin : keep_all.data(),
                                          field.superlevel, end - begin, masks.data() + begin);
                    });
                    if (recode) recode(Vertex(begin), std::span(masks).subspan(begin, end - begin));
                  }
                });
              });

  std::size_t highest = chunks;
  for (std::size_t i = 0; i < chunks; ++i) {
    const std::size_t chunk = field.superlevel ? chunks - 1 - i : i;
    removed += census[chunk].removed;
    nans += census[chunk].nans;
    if (census[chunk].removed == end_of(chunk) - chunk * kChunk) continue;
    if (highest == chunks || census[chunk].height >= census[highest].height) highest = chunk;
  }
  if (highest == chunks) return;
  field.visit([&]<class T>(const T* values) {
    using Key = decltype(ordered(T{}));
    const auto key = Key(field.superlevel ? ~census[highest].height : census[highest].height);
    std::size_t v = field.superlevel ? highest * kChunk : end_of(highest) - 1;
    while (ordered(values[v]) != key || masks[v] == kRemoved) {
      v = field.superlevel ? v + 1 : v - 1;
      if (v / kChunk != highest || v == field.size) throw_values_changed();
    }
    last = Vertex(v);
  });
}

template struct LowerMasks<std::uint16_t>;
template struct LowerMasks<std::uint32_t>;

}  // namespace morse_sandwich
