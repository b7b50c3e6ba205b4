// Reading the simplices that a caller gave.
#pragma once

#include "morse_sandwich/sandwich.hpp"
#include "support/ids.hpp"

namespace morse_sandwich {

using Corners = std::array<Vertex, 4>;

/// Calls `f(row)`, where `row(c)` gives simplex c of the block. A small one repeats its last id.
/// The ids are checked each time, as their owner could change them.
template <class F>
void visit_rows(const Simplices& block, std::size_t vertices, F&& f) {
  if (block.width < 1 || block.width > 4)
    throw std::invalid_argument("a simplex has 1 to 4 vertices");
  const auto visit = [&](const auto* ids) {
    f([ids, vertices, width = block.width, last = block.width - 1](std::size_t c) {
      const auto at = [&](std::size_t i) {
        return checked_vertex(ids[c * width + std::min(i, last)], vertices);
      };
      return Corners{at(0), at(1), at(2), at(3)};
    });
  };
  if (block.type == ValueType::i64) return visit(static_cast<const std::int64_t*>(block.ids));
  if (block.type == ValueType::i32) return visit(static_cast<const std::int32_t*>(block.ids));
  if (block.type == ValueType::u32) return visit(static_cast<const std::uint32_t*>(block.ids));
  throw std::invalid_argument("vertex ids must be int32, uint32 or int64");
}

/// Calls `f(c, corners)` for the simplices from `begin` up to `end`, counted across the blocks.
template <class F>
void for_each_row(std::span<const Simplices> blocks, std::size_t vertices, std::size_t begin,
                  std::size_t end, F&& f) {
  std::size_t first = 0;
  for (const Simplices& block : blocks) {
    const std::size_t start = std::max(begin, first), stop = std::min(end, first + block.count);
    visit_rows(block, vertices, [&](auto row) {
      for (std::size_t c = start, base = first; c < stop; ++c) f(c, row(c - base));
    });
    first += block.count;
  }
}

inline std::size_t count_rows(std::span<const Simplices> blocks, std::size_t vertices) {
  std::size_t count = 0;
  for (const Simplices& block : blocks) count += block.count;
  if (count + vertices > kMaxVertices)
    throw std::invalid_argument("a mesh may have at most " + std::to_string(kMaxVertices) +
                                " vertices and simplices in all");
  return count;
}

}  // namespace morse_sandwich
