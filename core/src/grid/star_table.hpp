// A StarTable holds the discrete gradient of each lower star that a vertex of some kind of grid can
// have.
#pragma once

#include <cassert>
#include <span>

#include "grid/stencil.hpp"

namespace morse_sandwich {

/// A spanning forest of the lower link, which is all that a step down the gradient reads.
struct alignas(32) Star {
  /// By slot. A root is its own parent.
  std::array<std::uint8_t, Stencil::kMaxDirections> parents{};
  /// The root whose edge is paired with the vertex, or kNowhere.
  std::uint8_t descent = Stencil::kNowhere;
};

/// The critical cells of a star, and how they are attached.
struct Critical {
  /// An edge between two neighbours.
  using Span = std::array<std::uint8_t, 2>;

  /// Of each critical edge, its slot.
  std::vector<std::uint8_t> roots;
  /// Of each critical 2-cell, its boundary. An end at kNowhere is the star's own vertex.
  std::vector<std::vector<Span>> boundaries;
  /// Of each critical (d-1)-cell, a higher neighbour on either side.
  std::vector<Span> sides;
};

/// A Critical as one run of Spans, which spares a cache miss for each of its vectors.
class PackedCritical {
 public:
  using Spans = std::span<const Critical::Span>;

  /// Where the run starts, and how many there are of each kind.
  struct Header {
    std::uint32_t first = 0;
    std::uint8_t roots = 0, sides = 0, boundaries = 0;
  };

  /// The run has the roots, the sides, the limits of each boundary in the run, and their edges.
  static Header pack(const Critical& cells, std::vector<Critical::Span>& pool) {
    const std::size_t first = pool.size();
    const auto byte = [](std::size_t n) { return assert(n < 256), std::uint8_t(n); };
    for (const std::uint8_t root : cells.roots) pool.push_back({root, Stencil::kNowhere});
    pool.insert(pool.end(), cells.sides.begin(), cells.sides.end());
    std::size_t end = pool.size() - first + cells.boundaries.size();
    for (const auto& edges : cells.boundaries)
      pool.push_back({byte(end), byte(end += edges.size())});
    for (const auto& edges : cells.boundaries) pool.insert(pool.end(), edges.begin(), edges.end());
    return {std::uint32_t(first), byte(cells.roots.size()), byte(cells.sides.size()),
            byte(cells.boundaries.size())};
  }

  PackedCritical(Header header, const Critical::Span* pool)
      : header_(header), run_(pool + header.first) {}

  unsigned root_count() const { return header_.roots; }
  unsigned root(unsigned i) const { return run_[i][0]; }
  Spans sides() const { return {run_ + header_.roots, header_.sides}; }
  unsigned boundary_count() const { return header_.boundaries; }
  Spans boundary(unsigned i) const {
    const auto [begin, end] = run_[header_.roots + header_.sides + i];
    return {run_ + begin, run_ + end};
  }

 private:
  Header header_;
  const Critical::Span* run_;
};

/// What most steps read, in a table small enough to stay in the cache.
struct Summary {
  /// Bit p is set if the star has critical p-cells.
  std::uint16_t dimensions : 4 = 0;
  /// The directions of a step down and of a step up, or kNowhere.
  std::uint16_t descent : 6 = Stencil::kNowhere, ascent : 6 = Stencil::kNowhere;
};

/// Star 0 is that of a removed vertex.
struct StarTable {
  std::uint16_t add(const Star& star, const Critical& cells, unsigned ascent, int dimension) {
    const bool is_top = ascent == Stencil::kNowhere && dimension == 3;
    Summary& summary = summaries.emplace_back();
    summary.dimensions = ((star.descent == Stencil::kNowhere) | !cells.roots.empty() << 1 |
                          !cells.boundaries.empty() << 2 | is_top << 3) &
                         15;
    summary.descent = star.descent & 31;
    summary.ascent = ascent & 31;
    stars.push_back(star);
    critical.push_back(PackedCritical::pack(cells, pool));
    return std::uint16_t(stars.size() - 1);
  }

  std::vector<Star> stars{1};
  std::vector<PackedCritical::Header> critical{1};
  std::vector<Critical::Span> pool;
  std::vector<Summary> summaries{1};
};

}  // namespace morse_sandwich
