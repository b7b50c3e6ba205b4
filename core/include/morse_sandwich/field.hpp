// A Field is a scalar field. It defines the total order in which the vertices enter the filtration.
#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "morse_sandwich/portable.hpp"

namespace morse_sandwich {

using Vertex = std::uint32_t;

/// No vertex, cell or ordinal.
inline constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::size_t kMaxVertices = kNone - 2;

/// An IEEE 754 binary16 value.
struct Half {
  std::uint16_t bits;
};

enum class ValueType { i8, u8, i16, u16, i32, u32, i64, u64, f16, f32, f64 };

template <class T>
constexpr bool is_nan(T value) {
  if constexpr (std::same_as<T, Half>)
    return (value.bits & 0x7FFF) > 0x7C00;
  else
    return value != value;
}

/// An unsigned integer of the same width that sorts as `value` does, with -0.0 equal to 0.0.
template <class T>
constexpr auto ordered(T value) {
  using Bits = std::conditional_t<
      sizeof(T) == 1, std::uint8_t,
      std::conditional_t<sizeof(T) == 2, std::uint16_t,
                         std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>>>;
  constexpr Bits sign = Bits{1} << (8 * sizeof(T) - 1);
  const auto bits = std::bit_cast<Bits>(value);
  if constexpr (std::unsigned_integral<T>) {
    return bits;
  } else if constexpr (std::signed_integral<T>) {
    return Bits(bits ^ sign);
  } else {
    const auto negative = Bits(0 - (bits >> (8 * sizeof(T) - 1)));
    return Bits((bits ^ (negative | sign)) - negative);
  }
}

/// For arithmetic that may round, such as slopes. The order of vertices never depends on it.
template <class Number = double, class T>
constexpr Number as_number(T value) {
  if constexpr (std::same_as<T, Half>) {
    // The same bits in a float's places are 2^-112 of the value. An infinity becomes 2^16.
    const auto bits = std::uint32_t(value.bits & 0x8000) << 16 | std::uint32_t(value.bits & 0x7FFF)
                                                                     << 13;
    return Number(std::bit_cast<float>(bits) * 0x1p112f);
  } else {
    return Number(value);
  }
}

/// Wide integers are subtracted before they are rounded, so an offset changes no difference.
template <class Number = double, class T>
constexpr Number difference(T from, T to) {
  if constexpr (std::integral<T> && sizeof(T) == 8) {
    const auto a = std::uint64_t(from), b = std::uint64_t(to);
    return from > to ? Number(a - b) : -Number(b - a);
  } else {
    return as_number<Number>(from) - as_number<Number>(to);
  }
}

/// One value per vertex. The arrays are borrowed, and must not change while they are in use.
struct Field {
  const void* values = nullptr;
  ValueType type = ValueType::f64;
  std::size_t size = 0;
  /// Reverses the order, ties included.
  bool superlevel = false;
  /// Optional: zero removes the vertex. So does a NaN.
  const std::uint8_t* keep = nullptr;

  /// Calls `f` with the values as a pointer of their own type.
  template <class F>
  MORSE_SANDWICH_INLINE auto visit(F&& f) const {
    switch (type) {
      case ValueType::i8: return f(static_cast<const std::int8_t*>(values));
      case ValueType::u8: return f(static_cast<const std::uint8_t*>(values));
      case ValueType::i16: return f(static_cast<const std::int16_t*>(values));
      case ValueType::u16: return f(static_cast<const std::uint16_t*>(values));
      case ValueType::i32: return f(static_cast<const std::int32_t*>(values));
      case ValueType::u32: return f(static_cast<const std::uint32_t*>(values));
      case ValueType::i64: return f(static_cast<const std::int64_t*>(values));
      case ValueType::u64: return f(static_cast<const std::uint64_t*>(values));
      case ValueType::f16: return f(static_cast<const Half*>(values));
      case ValueType::f32: return f(static_cast<const float*>(values));
      default: return f(static_cast<const double*>(values));
    }
  }

  /// Vertices enter the filtration by `key`, then by `tie`.
  MORSE_SANDWICH_INLINE std::uint64_t key(Vertex v) const {
    const auto key = visit([v](auto* typed) -> std::uint64_t { return ordered(typed[v]); });
    return superlevel ? ~key : key;
  }

  Field reversed() const { return {values, type, size, !superlevel, keep}; }

  /// Its own inverse.
  Vertex tie(Vertex v) const { return superlevel ? ~v : v; }

  bool before(Vertex a, Vertex b) const {
    const auto key_a = key(a), key_b = key(b);
    return key_a != key_b ? key_a < key_b : tie(a) < tie(b);
  }

  bool masked(Vertex v) const { return keep && !keep[v]; }
  bool nan(Vertex v) const {
    return visit([v](auto* typed) { return is_nan(typed[v]); });
  }
  bool present(Vertex v) const { return !masked(v) && !nan(v); }
};

}  // namespace morse_sandwich
