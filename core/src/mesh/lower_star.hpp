// A LowerStar is the gradient in the lower star of one vertex of a mesh, as a packed record.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "mesh/links.hpp"
#include "support/arena.hpp"

namespace morse_sandwich {

/// A view of words: the size of each part, and then the parts. A slot indexes `neighbours`.
class LowerStar {
 public:
  using Words = std::span<const std::uint32_t>;

  enum Part : std::size_t {
    kNeighbours,  // the lower link's vertices, the lowest first; see kMostUnsorted and kIndexed
    kParents,     // by slot: the parent's slot, or kRoot plus the component
    kRoots,       // by component: a slot
    kTriangles,   // for each critical triangle: two slots, or kRoot and an island of a PlainLink
    kTetrahedra,  // the critical ones, as nodes of the dual, in ascending order
    kSides,       // (critical triangle, node of the dual) for each side of a critical triangle
    kParts
  };
  static constexpr std::uint32_t kRoot = 1u << 31;
  /// More neighbours than this are all in the order of the filtration.
  static constexpr std::uint32_t kMostUnsorted = 16;
  /// It is set beside the first size if the neighbours are indices into the vertex's PlainLink,
  /// and not ids. Many vertices can share such a star.
  static constexpr std::uint32_t kIndexed = 1u << 31;
  /// There is a parent for each neighbour, so the two share a size.
  static constexpr std::size_t kHeader = kParts - 1;

  explicit LowerStar(const std::uint32_t* words) : words_(words) {}

  template <class List>
  static const std::uint32_t* pack(const std::array<List, kParts>& parts, Arena& arena,
                                   bool is_indexed = false) {
    std::size_t size = kHeader;
    for (const List& part : parts) size += part.size();
    std::uint32_t *const words = arena.allocate(size), *out = words;
    for (const List& part : std::span(parts).subspan(1)) *out++ = std::uint32_t(part.size());
    for (const List& part : parts)
      for (const std::uint32_t word : part) *out++ = word;
    if (is_indexed) words[0] |= kIndexed;
    return words;
  }

  /// Bit p is set if it has critical p-cells.
  std::uint8_t critical_dimensions() const {
    return std::uint8_t((size(kRoots) == 0) | (size(kRoots) > 1) << 1 |
                        (size(kTriangles) > 0) << 2 | (size(kTetrahedra) > 0) << 3);
  }

  bool is_indexed() const { return words_[0] & kIndexed; }

  Words operator[](Part part) const {
    const std::uint32_t* start = words_ + kHeader;
    for (std::size_t earlier = 0; earlier < part; ++earlier) start += size(earlier);
    return {start, size(part)};
  }

 private:
  std::uint32_t size(std::size_t part) const {
    return part > 1 ? words_[part - 1] : words_[0] & ~kIndexed;
  }

  const std::uint32_t* words_;
};

/// The vertices of a lower link, by slot.
struct LowerNeighbours {
  LowerNeighbours(Vertex v, LowerStar star, const Links& links)
      : words(star[LowerStar::kNeighbours]),
        steps(star.is_indexed() && links.is_plain(v) ? links.steps(v) : nullptr),
        centre(v) {}

  std::size_t size() const { return words.size(); }
  Vertex operator[](std::size_t slot) const {
    return steps ? centre + steps[words[slot]] : words[slot];
  }

  /// Of one of them. It looks at them all, and so has no branch to mispredict.
  std::size_t slot_of(Vertex u) const {
    std::size_t found = 0;
    if (steps)
      for (std::size_t i = 1; i < size(); ++i) found = steps[words[i]] == u - centre ? i : found;
    else
      for (std::size_t i = 1; i < size(); ++i) found = words[i] == u ? i : found;
    return found;
  }

  LowerStar::Words words;
  const std::uint32_t* steps;
  Vertex centre;
};

}  // namespace morse_sandwich
