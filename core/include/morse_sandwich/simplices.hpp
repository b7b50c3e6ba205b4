// The cells of a mesh, as a caller gives them.
#pragma once

#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

/// Simplices of one size, as borrowed rows of vertex ids. Ids may repeat within a row.
struct Simplices {
  const void* ids = nullptr;
  /// i32, u32 or i64.
  ValueType type = ValueType::i64;
  std::size_t count = 0;
  /// Ids per row, from 1 to 4.
  std::size_t width = 0;
};

}  // namespace morse_sandwich
