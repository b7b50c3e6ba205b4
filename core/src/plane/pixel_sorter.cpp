#include "plane/pixel_sorter.hpp"

#include <mutex>
#include <utility>

namespace morse_sandwich {
namespace {

/// Wide digits save passes, but only while the items and the counts stay in the cache.
int widest_digit(std::size_t count) {
  return count >> 17 ? 11 : std::clamp(int(std::bit_width(count)), 6, 14);
}

/// The range of some keys, and the bits in which any of them differs from the first.
struct Spread {
  std::uint64_t low = ~std::uint64_t{0}, high = 0, varying = 0;
};

}  // namespace

std::span<const std::uint64_t> PixelSorter::sort(std::span<const Vertex> pixels) {
  const std::size_t count = pixels.size(), grain = team_.grain(count, 1 << 13);
  if (count == 0) return {};
  // Ties go by id, which superlevel sets reverse. The sort is stable, so it keeps this order.
  const std::size_t start = field_.superlevel ? count - 1 : 0,
                    step = field_.superlevel ? ~std::size_t{0} : 1;
  std::uint64_t* const items = items_.data();
  Spread spread;
  std::mutex mutex;
  team_.slices(count, grain, [&](std::size_t begin, std::size_t end, unsigned) {
    const Spread own = field_.visit([=, first = field_.key(pixels[0]),
                                     flip = 0 - std::uint64_t{field_.superlevel}](auto* values) {
      Spread seen;
      for (std::size_t i = begin; i < end; ++i) {
        const std::uint64_t key = items[i] = ordered(values[pixels[start + step * i]]) ^ flip;
        seen.low = key < seen.low ? key : seen.low, seen.high = key > seen.high ? key : seen.high;
        seen.varying |= key ^ first;
      }
      return seen;
    });
    const std::lock_guard lock(mutex);
    spread = {std::min(spread.low, own.low), std::max(spread.high, own.high),
              spread.varying | own.varying};
  });

  // An item's high half has the bits of its key that vary, or the leading 32 of them.
  const int width = int(std::bit_width(spread.high - spread.low)),
            constant = std::min(width, std::countr_zero(spread.varying)),
            dropped = std::max(constant, width - 32);
  team_.slices(count, grain, [=, low = spread.low](std::size_t begin, std::size_t end, unsigned) {
    vectorised([=] {
      for (std::size_t i = begin, index = start + step * begin; i < end; ++i, index += step)
        items[i] = (items[i] - low) >> dropped << 32 | index;
    });
  });
  const int most = widest_digit(count);
  for (int left = width - dropped, shift = 32; left > 0;) {
    const int passes = (left + most - 1) / most, bits = (left + passes - 1) / passes;
    pass(count, shift, bits);
    shift += bits, left -= bits;
  }
  if (dropped > constant) break_ties(pixels);
  return std::span(items_).first(count);
}

/// A stable counting sort by one digit.
void PixelSorter::pass(std::size_t count, int shift, int bits) {
  const std::size_t buckets = std::size_t{1} << bits,
                    grain = std::clamp<std::size_t>(count / team_.size() + 1, 1 << 14, 1 << 22),
                    parts = (count + grain - 1) / grain;
  Buffer<std::uint32_t> places(parts * buckets, 0);
  const auto for_each_item = [&](auto on_item) {
    team_.slices(count, grain, [&](std::size_t begin, std::size_t end, unsigned) {
      const std::span items(&items_[begin], end - begin);
      std::uint32_t* const own = &places[begin / grain * buckets];
      const std::size_t mask = buckets - 1;
      const int by = shift;
      for (const auto visit = on_item; const std::uint64_t item : items)
        visit(item, own[item >> by & mask]);
    });
  };
  for_each_item([](std::uint64_t, std::uint32_t& place) { ++place; });
  std::uint32_t sum = 0;
  if (parts == 1)
    for (std::uint32_t& place : places) sum += std::exchange(place, sum);
  for (std::size_t b = 0; parts > 1 && b < buckets; ++b)
    for (std::size_t at = b; at < places.size(); at += buckets)
      sum += std::exchange(places[at], sum);
  for_each_item(
      [out = spare_.data()](std::uint64_t item, std::uint32_t& place) { out[place++] = item; });
  items_.swap(spare_);
}

/// Sorts each run of items with the same high half by their whole keys.
void PixelSorter::break_ties(std::span<const Vertex> pixels) {
  const std::span items = std::span(items_).first(pixels.size());
  const auto is_tied = [&](std::size_t i) { return items[i] >> 32 == items[i - 1] >> 32; };
  const std::size_t grain = team_.grain(items.size(), 1 << 13);
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 0; i < items.size(); starts.push_back(i))
    for (i = std::min(i + grain, items.size()); i < items.size() && is_tied(i);) ++i;
  team_.run(starts.size() - 1, [&](std::size_t part, unsigned) {
    std::vector<std::pair<std::uint64_t, std::uint32_t>> run;
    for (std::size_t first = starts[part], end = starts[part + 1], stop; first < end;
         first = stop) {
      for (stop = first + 1; stop < end && is_tied(stop);) ++stop;
      if (stop == first + 1) continue;
      run.clear();
      for (std::size_t i = first; i < stop; ++i) {
        const auto index = std::uint32_t(items[i]);
        run.emplace_back(field_.key(pixels[index]), field_.tie(index));
      }
      if (std::ranges::is_sorted(run)) continue;
      std::ranges::sort(run);
      for (std::size_t i = first; i < stop; ++i) items[i] = field_.tie(run[i - first].second);
    }
  });
}

}  // namespace morse_sandwich
