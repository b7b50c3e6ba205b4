// The gradient in one lower star of a mesh, as a packed record.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "support/arena.hpp"

namespace morse_sandwich {

/// A view of words: the size of each part, and then the parts. A slot indexes `neighbours`.
class LowerStar {
 public:
  using Words = std::span<const std::uint32_t>;

  enum Part : std::size_t {
    kNeighbours,  // the lower link's vertices, first in the filtration first
    kParents,     // by slot: the parent's slot, or kRoot plus the component
    kRoots,       // by component: a slot
    kTriangles,   // for each critical triangle: two slots, or kRoot and an island of a PlainLink
    kTetrahedra,  // the critical ones, as nodes of the dual, in ascending order
    kSides,       // (critical triangle, node of the dual) for each side of a critical triangle
    kParts
  };
  static constexpr std::uint32_t kRoot = 1u << 31;
  /// There is a parent for each neighbour, so the two share a size.
  static constexpr std::size_t kHeader = kParts - 1;

  explicit LowerStar(const std::uint32_t* words) : words_(words) {}

  template <class List>
  static const std::uint32_t* pack(const std::array<List, kParts>& parts, Arena& arena) {
    std::size_t size = kHeader;
    for (const List& part : parts) size += part.size();
    std::uint32_t *const words = arena.allocate(size), *out = words;
    for (const List& part : std::span(parts).subspan(1)) *out++ = std::uint32_t(part.size());
    for (const List& part : parts)
      for (const std::uint32_t word : part) *out++ = word;
    return words;
  }

  Words operator[](Part part) const {
    const std::uint32_t* start = words_ + kHeader;
    for (std::size_t earlier = 0; earlier < part; ++earlier) start += size(earlier);
    return {start, size(part)};
  }

 private:
  std::uint32_t size(std::size_t part) const { return words_[part > 0 ? part - 1 : 0]; }

  const std::uint32_t* words_;
};

}  // namespace morse_sandwich
