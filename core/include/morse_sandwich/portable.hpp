// This file wraps the compiler extensions that the core uses. Each has a fallback in standard C++.
// MORSE_SANDWICH_PORTABLE forces the fallbacks, so that any compiler can test them.
//
// It also says which features of the system may be used. The code for those is in
// support/buffer.cpp (huge pages) and support/crew.cpp (forking and affinity).
// support/floating_point.hpp has a workaround for MinGW.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>

#if defined(__GNUC__) && !defined(MORSE_SANDWICH_PORTABLE)
#define MORSE_SANDWICH_GNU 1
#define MORSE_SANDWICH_INLINE [[gnu::always_inline]] inline
#define MORSE_SANDWICH_NOINLINE [[gnu::noinline]]
#define MORSE_SANDWICH_PURE [[gnu::pure]]
#define MORSE_SANDWICH_RESTRICT __restrict
#else
#define MORSE_SANDWICH_INLINE inline
#define MORSE_SANDWICH_NOINLINE
#define MORSE_SANDWICH_PURE
#define MORSE_SANDWICH_RESTRICT
#endif

#ifndef _WIN32
#define MORSE_SANDWICH_FORKS 1
#endif

#if defined(__linux__) && !defined(MORSE_SANDWICH_PORTABLE)
#define MORSE_SANDWICH_THREAD_AFFINITY 1
// The sanitizers see only the ordinary heap.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define MORSE_SANDWICH_HUGE_PAGES 1
#endif
#endif

// On Windows, GCC does not align the stack for wide vectors.
#if defined(MORSE_SANDWICH_GNU) && defined(__x86_64__) && !defined(_WIN32)
#define MORSE_SANDWICH_WIDE_VECTORS 1
#include <cpuid.h>
#endif

namespace morse_sandwich {

/// A hint to load this memory into the cache. The address need not be valid.
MORSE_SANDWICH_INLINE void prefetch([[maybe_unused]] const void* address) {
#ifdef MORSE_SANDWICH_GNU
  __builtin_prefetch(address);
#endif
}

#if defined(MORSE_SANDWICH_GNU) && defined(__SIZEOF_INT128__)

__extension__ using Uint128 = unsigned __int128;

#else

class Uint128 {
 public:
  Uint128() = default;
  constexpr Uint128(std::uint64_t low) : high_(0), low_(low) {}

  template <std::integral T>
  explicit constexpr operator T() const {
    return T(low_);
  }

  friend constexpr std::strong_ordering operator<=>(const Uint128&, const Uint128&) = default;
  friend constexpr Uint128 operator~(Uint128 a) { return {~a.high_, ~a.low_}; }
  friend constexpr Uint128 operator&(Uint128 a, Uint128 b) {
    return {a.high_ & b.high_, a.low_ & b.low_};
  }
  friend constexpr Uint128 operator|(Uint128 a, Uint128 b) {
    return {a.high_ | b.high_, a.low_ | b.low_};
  }
  friend constexpr Uint128 operator^(Uint128 a, Uint128 b) {
    return {a.high_ ^ b.high_, a.low_ ^ b.low_};
  }
  friend constexpr Uint128 operator-(Uint128 a, Uint128 b) {
    return {a.high_ - b.high_ - (a.low_ < b.low_), a.low_ - b.low_};
  }
  /// By 1 to 127 bits.
  friend constexpr Uint128 operator<<(Uint128 a, int bits) {
    if (bits >= 64) return {a.low_ << (bits - 64), 0};
    return {a.high_ << bits | a.low_ >> (64 - bits), a.low_ << bits};
  }

 private:
  constexpr Uint128(std::uint64_t high, std::uint64_t low) : high_(high), low_(low) {}

  std::uint64_t high_, low_;  // In this order, for the comparisons.
};

#endif

/// Atomic access to an element of an array that is otherwise plain.
#if defined(__cpp_lib_atomic_ref) && !defined(MORSE_SANDWICH_PORTABLE)

template <class T>
std::atomic_ref<T> atomically(T& element) {
  return std::atomic_ref<T>(element);
}

#else

template <class T>
std::atomic<T>& atomically(T& element) {
  static_assert(std::atomic<T>::is_always_lock_free && sizeof(std::atomic<T>) == sizeof(T) &&
                    alignof(std::atomic<T>) == alignof(T),
                "an atomic must be laid out as its value is");
  return reinterpret_cast<std::atomic<T>&>(element);
}

#endif

/// For each of the 16 numbers, how many of the first `count` are smaller.
MORSE_SANDWICH_INLINE std::array<std::uint32_t, 16> count_smaller(
    const std::array<std::uint32_t, 16>& numbers, std::size_t count) {
#ifdef MORSE_SANDWICH_GNU
  using Four [[gnu::vector_size(16)]] = std::uint32_t;
  const auto all = std::bit_cast<std::array<Four, 4>>(numbers);
  std::array<Four, 4> smaller{};
  for (std::size_t i = 0; i < count; ++i)
    for (std::size_t j = 0; j < 4; ++j) smaller[j] -= Four(numbers[i] < all[j]);
#else
  std::array<std::uint32_t, 16> smaller{};
  for (std::size_t i = 0; i < count; ++i)
    for (std::size_t j = 0; j < 16; ++j) smaller[j] += numbers[i] < numbers[j];
#endif
  return std::bit_cast<std::array<std::uint32_t, 16>>(smaller);
}

#ifdef MORSE_SANDWICH_WIDE_VECTORS

/// The widest vectors that the processor has and the system saves. __builtin_cpu_supports would
/// need a runtime library that not every toolchain links.
inline int vector_bits() {
  unsigned a = 0, b = 0, c = 0, d = 0, saved = 0;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return 128;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if ((saved & 0x06) != 0x06 || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !(b & bit_AVX2))
    return 128;
  constexpr unsigned kAvx512 = bit_AVX512F | bit_AVX512BW | bit_AVX512VL;
  return (saved & 0xE0) == 0xE0 && (b & kAvx512) == kAvx512 ? 512 : 256;
}

inline const int kVectorBits = vector_bits();

template <class Kernel>
[[gnu::flatten, gnu::target("avx512f,avx512bw,avx512vl")]] auto with_avx512(Kernel& kernel) {
  return kernel();
}

template <class Kernel>
[[gnu::flatten, gnu::target("avx2")]] auto with_avx2(Kernel& kernel) {
  return kernel();
}

/// Compiles `kernel` and all that it calls once per instruction set, and runs the best one.
template <class Kernel>
auto vectorised(Kernel kernel) {
  if (kVectorBits == 512) return with_avx512(kernel);
  if (kVectorBits == 256) return with_avx2(kernel);
  return kernel();
}

#else

template <class Kernel>
auto vectorised(Kernel kernel) {
  return kernel();
}

#endif

}  // namespace morse_sandwich
