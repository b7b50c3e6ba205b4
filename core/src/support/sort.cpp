#include "support/sort.hpp"

#include <array>
#include <bit>
#include <utility>

namespace morse_sandwich {
namespace {

using Items = std::span<SortItem>;

constexpr int kDigitBits = 11;
constexpr std::size_t kInsertionSortUpTo = 24;
constexpr std::size_t kOneThreadUpTo = 1 << 13;
using Counts = std::array<std::uint32_t, 1 << kDigitBits>;

struct KeyRange {
  std::uint64_t low = ~std::uint64_t{0}, high = 0;

  void add(std::uint64_t key) {
    low = std::min(low, key);
    high = std::max(high, key);
  }
};

KeyRange key_range(Items items) {
  KeyRange range;
  for (const SortItem& item : items) range.add(item.key);
  return range;
}

/// The leading bits of a key within the range in use, so that any type and scale spreads well.
struct Digit {
  Digit(KeyRange range, std::size_t items) : low(range.low) {
    const int bits = std::min(kDigitBits, int(std::bit_width(items)));
    shift = std::max(0, int(std::bit_width(range.high - low)) - bits);
    buckets = ((range.high - low) >> shift) + 1;
  }
  std::size_t operator()(const SortItem& item) const { return (item.key - low) >> shift; }

  std::uint64_t low;
  int shift;
  std::size_t buckets;
};

/// `from` and `to` may be the same.
void insertion_sort(Items from, Items to) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    const SortItem item = from[i];
    std::size_t j = i;
    for (; j > 0 && to[j - 1].key > item.key; --j) to[j] = to[j - 1];
    to[j] = item;
  }
}

void sort_serial(Items items, Items spare) {
  if (items.size() <= kInsertionSortUpTo) return insertion_sort(items, items);
  const KeyRange range = key_range(items);
  if (range.low == range.high) return;
  const Digit digit(range, items.size());
  Counts next;
  std::fill_n(next.begin(), digit.buckets, 0);
  for (const SortItem& item : items) ++next[digit(item)];
  for (std::uint32_t b = 0, sum = 0; b < digit.buckets; ++b) sum += std::exchange(next[b], sum);
  for (const SortItem& item : items) spare[next[digit(item)]++] = item;
  for (std::uint32_t b = 0, begin = 0; b < digit.buckets; begin = next[b++])
    if (const std::size_t size = next[b] - begin; size > kInsertionSortUpTo)
      sort_serial(spare.subspan(begin, size), items.subspan(begin, size));
  insertion_sort(spare, items);  // One pass finishes all the small buckets.
}

/// Leaves the result in `spare` if `to_spare`, and else in `items`.
void sort_parallel(Items items, Items spare, bool to_spare, Team& team) {
  const std::size_t parts = items.size() / team.grain(4 * items.size(), 1 << 12, 1 << 20);
  const auto part = [&](std::size_t p) {
    const std::size_t begin = items.size() * p / parts;
    return items.subspan(begin, items.size() * (p + 1) / parts - begin);
  };
  std::vector<KeyRange> ranges(parts);
  team.run(parts, [&](std::size_t p, unsigned) {
    ranges[p] = key_range(part(p));
    // The first to scatter would otherwise meet every page fault.
    const auto first = std::size_t(part(p).data() - items.data());
    for (std::size_t i = 0; i < part(p).size(); i += 256) spare[first + i].key = 0;
  });
  KeyRange range;
  for (const KeyRange& of_part : ranges) range.add(of_part.low), range.add(of_part.high);
  if (range.low == range.high) {
    if (to_spare) team.each(items.size(), [&](std::size_t i) { spare[i] = items[i]; });
    return;
  }

  const Digit digit(range, items.size());
  std::vector<Counts> next(parts);
  team.run(parts, [&](std::size_t p, unsigned) {
    for (const SortItem& item : part(p)) ++next[p][digit(item)];
  });
  std::vector<std::uint32_t> starts(digit.buckets + 1, 0);
  for (std::uint32_t b = 0, sum = 0; b < digit.buckets; starts[++b] = sum)
    for (Counts& counts : next) sum += std::exchange(counts[b], sum);
  team.run(parts, [&](std::size_t p, unsigned) {
    for (const SortItem& item : part(p)) spare[next[p][digit(item)]++] = item;
  });

  const auto bucket = [&](Items of, std::size_t b) {
    return of.subspan(starts[b], starts[b + 1] - starts[b]);
  };
  const std::size_t large = std::clamp<std::size_t>(items.size() / parts, 1 << 16, 1 << 20);
  // A task takes the buckets that start in its slice.
  team.slices(items.size(), team.grain(items.size()),
              [&](std::size_t begin, std::size_t end, unsigned) {
                for (auto b = std::size_t(std::ranges::lower_bound(starts, begin) - starts.begin());
                     starts[b] < end; ++b) {
                  if (bucket(spare, b).size() > large) continue;
                  sort_serial(bucket(spare, b), bucket(items, b));
                  if (!to_spare) std::ranges::copy(bucket(spare, b), bucket(items, b).begin());
                }
              });
  for (std::size_t b = 0; b < digit.buckets; ++b)
    if (bucket(spare, b).size() > large)
      sort_parallel(bucket(spare, b), bucket(items, b), !to_spare, team);
}

}  // namespace

void sort_by_key(Buffer<SortItem>& items, Team& team) {
  Buffer<SortItem> spare(items.size());
  if (items.size() <= std::max(kOneThreadUpTo, 8 * kOneThreadUpTo / team.size()))
    return sort_serial(items, spare);
  sort_parallel(items, spare, true, team);
  items.swap(spare);
}

}  // namespace morse_sandwich
