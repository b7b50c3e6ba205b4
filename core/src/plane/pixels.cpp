#include "plane/pixels.hpp"

namespace morse_sandwich {
namespace {

/// A chunk's masks stay in the first-level cache from being made to being classified.
constexpr std::size_t kChunk = 4096, kWordsPerChunk = kChunk / 64;

template <class T>
auto comparable(T value) {
  if constexpr (std::same_as<T, Half>)
    return ordered(value);
  else
    return value;
}

/// Makes the masks for sublevel sets, and inverts the bits of `flip`. It returns true at a NaN.
template <class T>
bool compare(const T* values, std::array<std::ptrdiff_t, 8> offsets, std::size_t count,
             std::uint8_t flip, std::uint8_t* MORSE_SANDWICH_RESTRICT masks) {
  // The bits are gathered in lanes as wide as the values, and narrowed only once.
  using Lane = decltype(ordered(T{}));
  Lane has_nan = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto own = comparable(values[i]);
    const auto bit = [&](unsigned k) {
      const auto other = comparable((values + offsets[k])[i]);
      return Lane(-Lane(k < 4 ? other < own : other <= own) & Lane(1u << k));
    };
    const Lane mask = bit(0) | bit(1) | bit(2) | bit(3) | bit(4) | bit(5) | bit(6) | bit(7);
    masks[i] = std::uint8_t(mask ^ flip);
    has_nan |= Lane(-Lane(is_nan(values[i])));
  }
  return has_nan;
}

/// Compares each pixel with those at its offsets, as if the image had no sides.
template <class T>
bool compare_chunk(const T* values, const Field& field, std::ptrdiff_t width, std::ptrdiff_t begin,
                   std::ptrdiff_t end, std::uint8_t* masks) {
  const auto size = std::ptrdiff_t(field.size);
  bool has_nan = false;
  for (std::ptrdiff_t stop; begin < end; begin = stop) {
    // Within a stretch, each offset either always stays in the array or always leaves it.
    std::array<std::ptrdiff_t, 8> offsets;
    stop = end;
    for (std::size_t k = 0; k < 8; ++k) {
      const std::ptrdiff_t offset = kRoundPixel[k][0] + width * kRoundPixel[k][1];
      offsets[k] = begin + offset >= 0 && begin + offset < size ? offset : 0;
      if (const std::ptrdiff_t change = offset < 0 ? -offset : size - offset; change > begin)
        stop = std::min(stop, change);
    }
    has_nan |= vectorised([=, flip = std::uint8_t(field.superlevel ? 0xFF : 0)] {
      return compare(values + begin, offsets, std::size_t(stop - begin), flip, masks + begin);
    });
  }
  return has_nan;
}

/// Clears the directions that leave the image.
void mend_border(std::size_t width, std::size_t size, std::size_t begin, std::size_t end,
                 std::uint8_t* masks) {
  constexpr std::uint8_t kNotRight = 0x7C, kNotForth = 0xF1, kNotLeft = 0xC7, kNotBack = 0x1F;
  for (std::size_t v = begin; v < std::min(end, width); ++v) masks[v] &= kNotBack;
  for (std::size_t v = std::max(begin, size - width); v < end; ++v) masks[v] &= kNotForth;
  for (std::size_t row = begin / width * width; row < end; row += width) {
    if (row >= begin) masks[row] &= kNotLeft;
    if (row + width <= end) masks[row + width - 1] &= kNotRight;
  }
}

enum Kind : unsigned { kMinimum, kMaximum, kSaddle, kKinds };
using Bitmaps = std::array<Buffer<std::uint64_t>, kKinds>;

/// Sets the bits of the critical pixels among `count`, and gives the number of critical edges.
std::size_t classify(const std::uint8_t* masks, std::size_t count, LowerLink link_of,
                     std::array<std::uint64_t*, kKinds> words) {
  std::array<std::array<std::uint8_t, 64>, kWordsPerChunk> kinds;
  std::uint16_t edges = 0;
  for (std::size_t word = 0; 64 * word < count; ++word) {
    kinds[word] = bytes_of(count - 64 * word, [&](std::size_t i) {
      const auto less_one = [](std::uint8_t bits) { return std::uint8_t(bits & (bits - 1)); };
      const std::uint8_t link = link_of(masks[64 * word + i]),
                         second = less_one(LowerLink::starts(link)), third = less_one(second);
      edges = std::uint16_t(edges +
                            std::uint8_t((second != 0) + (third != 0) + (less_one(third) != 0)));
      return std::uint8_t((link == 0 ? 1u << kMinimum : 0) | (link == 0xFF ? 1u << kMaximum : 0) |
                          (second != 0 ? 1u << kSaddle : 0));
    });
  }
  for (std::size_t word = 0; 64 * word < count; ++word)
    for (unsigned kind = 0; kind < kKinds; ++kind)
      words[kind][word] = gather_bits(kinds[word], kind);
  return edges;
}

}  // namespace

std::optional<Pixels> Pixels::of(const Lattice& lattice, const Field& field, Team& team) {
  if (field.keep && std::count(field.keep, field.keep + field.size, 0) > 0) return std::nullopt;
  Pixels pixels{lattice.size[0], {}, Buffer<std::uint8_t>(field.size), {}, {}, {}};
  for (std::size_t k = 0; k < 8; ++k)
    pixels.offsets[k] = Vertex(kRoundPixel[k][0]) + pixels.width * Vertex(kRoundPixel[k][1]);

  const Connectivity connectivity = lattice.stencil->connectivity;
  const std::size_t chunks = (field.size + kChunk - 1) / kChunk, words = (field.size + 63) / 64;
  Bitmaps bitmaps;
  for (auto& bitmap : bitmaps) bitmap.resize(words);
  std::uint8_t* const masks = pixels.masks.data();
  std::atomic<bool> has_nan = false;
  const Packing edges(chunks, team.grain(chunks, 8, 64), team, [&](std::size_t chunk) {
    const std::size_t begin = chunk * kChunk, end = std::min(field.size, begin + kChunk);
    if (has_nan || field.visit([&](auto* values) {
          return compare_chunk(values, field, pixels.width, std::ptrdiff_t(begin),
                               std::ptrdiff_t(end), masks);
        }))
      return has_nan = true, std::size_t{0};
    mend_border(pixels.width, field.size, begin, end, masks);
    const std::size_t word = chunk * kWordsPerChunk;
    return vectorised([=, link_of = LowerLink::of(connectivity),
                       at = std::array{&bitmaps[0][word], &bitmaps[1][word], &bitmaps[2][word]}] {
      return classify(masks + begin, end - begin, link_of, at);
    });
  });
  if (has_nan) return std::nullopt;

  pixels.minima = IndexedSet(std::move(bitmaps[kMinimum]), team);
  pixels.maxima = IndexedSet(std::move(bitmaps[kMaximum]), team);
  // This is Euler's formula for a disc.
  if (pixels.minima.members.empty() ||
      pixels.minima.members.size() + pixels.maxima.members.size() != edges.total() + 1)
    throw_values_changed();
  pixels.saddles.resize(edges.total());
  const auto& edge_count = NeighbourTable::of(connectivity, field.superlevel).edge_count;
  edges.fill(team, [&](std::size_t chunk, std::size_t& at) {
    // The count can't be predicted. So each saddle is written thrice, and the end moves to keep
    // some.
    std::array<Vertex, NeighbourTable::kMostEdges * kChunk> found;
    Vertex* end = found.data();
    for (std::size_t word = chunk * kWordsPerChunk;
         word < std::min(words, (chunk + 1) * kWordsPerChunk); ++word)
      for_each_bit(bitmaps[kSaddle][word], [&](unsigned bit) {
        const auto v = Vertex(64 * word + bit);
        std::fill_n(end, NeighbourTable::kMostEdges, v);
        end += edge_count[masks[v]];
      });
    at = std::size_t(std::copy(found.data(), end, pixels.saddles.data() + at) -
                     pixels.saddles.data());
  });
  return pixels;
}

}  // namespace morse_sandwich
