// These helpers work on sets that are stored as bits, and on sums modulo 2.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <vector>

#include "morse_sandwich/portable.hpp"

namespace morse_sandwich {

template <std::unsigned_integral Bits>
unsigned lowest_bit(Bits bits) {
  return unsigned(std::countr_zero(bits));
}

template <std::unsigned_integral Bits>
unsigned highest_bit(Bits bits) {
  return unsigned(std::bit_width(bits)) - 1;
}

/// As `condition ? a : b`, for where a branch could not be predicted.
inline std::uint32_t choose(bool condition, std::uint32_t a, std::uint32_t b) {
  return b ^ ((a ^ b) & (0 - std::uint32_t{condition}));
}

/// Without -mpopcnt, which a package can't assume, std::popcount is a call into a library.
inline std::uint32_t count_bits(std::uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return std::uint32_t(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

template <std::unsigned_integral Bits, class F>
MORSE_SANDWICH_INLINE void for_each_bit(Bits bits, F&& f) {
  for (; bits; bits &= Bits(bits - 1)) f(lowest_bit(bits));
}

/// Bit `bit` of each of 64 bytes. One multiplication gathers eight of them.
inline std::uint64_t gather_bits(const std::array<std::uint8_t, 64>& bytes, unsigned bit) {
  static_assert(std::endian::native == std::endian::little);
  const auto words = std::bit_cast<std::array<std::uint64_t, 8>>(bytes);
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < 8; ++i)
    bits |= ((words[i] >> bit & 0x0101010101010101) * 0x0102040810204080 >> 56) << 8 * i;
  return bits;
}

/// `byte_of(i)` for the first `count` of 64 places, and then zeros.
template <class ByteOf>
std::array<std::uint8_t, 64> bytes_of(std::size_t count, ByteOf&& byte_of) {
  std::array<std::uint8_t, 64> bytes{};
  const auto fill = [&](std::size_t n) {
    for (std::size_t i = 0; i < n; ++i) bytes[i] = std::uint8_t(byte_of(i));
  };
  count >= 64 ? fill(64) : fill(count);  // A constant count is vectorised.
  return bytes;
}

template <class Test>
std::uint64_t bits_where(std::size_t count, Test&& test) {
  return gather_bits(bytes_of(count, test), 0);
}

/// Sorts, and keeps one of each item that occurs an odd number of times.
template <class T, class Allocator>
void cancel_pairs(std::vector<T, Allocator>& items) {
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

/// A hash in which every bit depends on all of the number's.
inline std::uint64_t mixed(std::uint64_t number) {
  constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;
  for (int round = 0; round < 2; ++round) number *= kOdd, number ^= number >> 32;
  return number;
}

}  // namespace morse_sandwich
