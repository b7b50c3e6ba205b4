// This table gives the gradient in a pixel's lower star, for each possible set of lower neighbours.
#pragma once

#include "grid/lattice.hpp"

namespace morse_sandwich {

/// Bit k of a pixel's mask is set if its neighbour in direction k is lower. The directions go once
/// round the pixel, and the even ones run along an axis.
inline constexpr std::array<std::array<int, 2>, 8> kRoundPixel{
    {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

/// Turns a mask into the lower link, as a subset of a circle of eight cells. It uses only
/// operations on bytes, so that a loop over pixels can be vectorised.
struct LowerLink {
  static LowerLink of(Connectivity connectivity) {
    // With "corners", a lower neighbour across a side also touches both ends of that side. With
    // "faces", a higher one keeps both squares beside it out of the lower star. The triangulation
    // has no edges in directions 1 and 5, so those cells copy the cell before them.
    if (connectivity == Connectivity::simplices) return {0, 0xDD, 0x11, 0};
    return {std::uint8_t(connectivity == Connectivity::faces ? 0xFF : 0), 0xFF, 0x55, 0x55};
  }

  static std::uint8_t turned(std::uint8_t cells) { return std::uint8_t(cells << 1 | cells >> 7); }

  std::uint8_t operator()(std::uint8_t mask) const {
    const auto cells = std::uint8_t(mask ^ flip), back = std::uint8_t(cells & spread_back);
    return std::uint8_t(((cells & kept) | turned(cells & spread_forth) | back >> 1 | back << 7) ^
                        flip);
  }

  /// The first cell of each component. It is 0 at a minimum and at a maximum.
  static std::uint8_t starts(std::uint8_t link) { return std::uint8_t(link & ~turned(link)); }

  std::uint8_t flip, kept, spread_forth, spread_back;
};

/// A pixel whose lower link has n + 1 components has n critical edges.
struct NeighbourTable {
  static constexpr unsigned kMostEdges = 3;
  /// The direction of a step that goes nowhere.
  static constexpr std::uint8_t kStay = 8;

  static const NeighbourTable& of(Connectivity connectivity, bool superlevel);

  /// Directions in which a critical edge has its two ends, and its two sides in the dual graph.
  struct Edge {
    std::array<std::uint8_t, 2> lower, upper;
  };

  /// By mask: a step to a lower neighbour, a step to a higher one, and the critical edges.
  std::array<std::uint8_t, 256> descent{}, ascent{}, edge_count{};
  std::array<std::array<Edge, kMostEdges + 1>, 256> edges{};
};

}  // namespace morse_sandwich
