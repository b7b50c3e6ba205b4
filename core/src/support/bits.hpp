// Sets as bits, and sums modulo 2.
#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <vector>

namespace morse_sandwich {

template <std::unsigned_integral Bits>
unsigned lowest_bit(Bits bits) {
  return unsigned(std::countr_zero(bits));
}

template <std::unsigned_integral Bits>
unsigned highest_bit(Bits bits) {
  return unsigned(std::bit_width(bits)) - 1;
}

template <std::unsigned_integral Bits, class F>
[[gnu::always_inline]] inline void for_each_bit(Bits bits, F&& f) {
  for (; bits; bits &= Bits(bits - 1)) f(lowest_bit(bits));
}

/// Sorts, and keeps one of each item that occurs an odd number of times.
template <class T>
void cancel_pairs(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  std::size_t kept = 0;
  for (const T& item : items) {
    if (kept > 0 && items[kept - 1] == item)
      --kept;
    else
      items[kept++] = item;
  }
  items.resize(kept);
}

}  // namespace morse_sandwich
