// The critical cells of each dimension, in the order of the filtration, and how they are paired.
#pragma once

#include <cstring>
#include <stdexcept>

#include "pairing/domain.hpp"
#include "support/bits.hpp"
#include "support/sort.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

/// A cell's position among the critical cells of its dimension.
using Rank = std::uint32_t;
inline constexpr std::size_t kMaxCriticalCells = kNone / 2;

class CriticalCells {
 public:
  /// Values of `killer` that are no rank.
  static constexpr Rank kUnpaired = kNone, kNegative = kNone - 1;

  CriticalCells() = default;

  /// `bitmap` has a bit for each vertex that holds critical p-cells.
  template <Domain D>
  CriticalCells(const D& domain, int p, Buffer<std::uint64_t> bitmap, Team& team)
      : bitmap_(std::move(bitmap)), holders_before_(bitmap_.size()) {
    const Layout by_id(bitmap_.size(), 1 << 12, team,
                       [&](std::size_t word) { return std::size_t(std::popcount(bitmap_[word])); });
    holders.resize(by_id.total());
    by_id.fill(team, [&](std::size_t word, std::size_t& at) {
      holders_before_[word] = std::uint32_t(at);
      for_each_bit(bitmap_[word], [&](unsigned bit) { holders[at++] = Vertex(64 * word + bit); });
    });

    const auto sorted = sort_vertices(holders, domain.field(), team,
                                      [&](Vertex v) { return domain.critical_count(v, p); });
    const Layout by_rank(sorted.size(), 1 << 15, team,
                         [&](std::size_t i) { return sorted[i].payload; });
    if (by_rank.total() > kMaxCriticalCells)
      throw std::invalid_argument("the field has 2^31 or more critical cells of one dimension");
    first_rank_.resize(holders.size());
    vertex.resize(by_rank.total());
    by_rank.fill(team, [&](std::size_t i, std::size_t& rank) {
      first_rank_[holder(sorted[i].vertex)] = Rank(rank);
      for (std::uint32_t n = sorted[i].payload; n > 0; --n) vertex[rank++] = sorted[i].vertex;
    });
    killer = filled(size(), kUnpaired, team);
  }

  Rank size() const { return Rank(vertex.size()); }
  Rank rank(CriticalCell cell) const { return first_rank_[holder(cell.vertex)] + cell.index; }
  CriticalCell cell(Rank r) const { return {vertex[r], r - rank({vertex[r], 0})}; }

  /// The vertices that hold the cells, by id: the order that is kind to the cache.
  Buffer<Vertex> holders;
  /// By rank: the cell's last vertex.
  Buffer<Vertex> vertex;
  /// By rank: the cell, one dimension up, that kills the class born here.
  Buffer<Rank> killer;

 private:
  std::uint32_t holder(Vertex v) const {
    const std::uint64_t earlier = bitmap_[v / 64] & ((std::uint64_t{1} << v % 64) - 1);
    return holders_before_[v / 64] + std::uint32_t(std::popcount(earlier));
  }

  Buffer<std::uint64_t> bitmap_;
  Buffer<std::uint32_t> holders_before_;
  Buffer<Rank> first_rank_;
};

using MorseComplex = std::array<CriticalCells, 4>;

/// Finds and sorts the critical cells of the dimensions whose bit is set in `wanted`.
template <Domain D>
MorseComplex find_critical_cells(const D& domain, unsigned wanted, Team& team) {
  const std::size_t vertices = domain.field().size, words = (vertices + 63) / 64;
  std::array<Buffer<std::uint64_t>, 4> bitmaps;
  for_each_bit(wanted, [&](unsigned p) { bitmaps[p].resize(words); });
  team.slices(words, 1 << 12, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t word = begin; word < end; ++word) {
      // A byte per vertex; one multiplication then gathers a bit from each of eight bytes.
      std::array<std::uint64_t, 8> bytes{};
      const auto fill = [&](std::size_t count) {
        for (std::size_t group = 0; 8 * group < count; ++group)
          for (std::size_t i = 0; i < 8 && 8 * group + i < count; ++i)
            bytes[group] |=
                std::uint64_t{domain.critical_dimensions(Vertex(64 * word + 8 * group + i))}
                << 8 * i;
      };
      64 * (word + 1) <= vertices ? fill(64) : fill(vertices % 64);
      for_each_bit(wanted, [&](unsigned p) {
        std::uint64_t bits = 0;
        for (std::size_t group = 0; group < 8; ++group)
          bits |= ((bytes[group] >> p & 0x0101010101010101) * 0x0102040810204080 >> 56)
                  << 8 * group;
        bitmaps[p][word] = bits;
      });
    }
  });
  MorseComplex complex;
  for_each_bit(wanted, [&](unsigned p) {
    complex[p] = CriticalCells(domain, int(p), std::move(bitmaps[p]), team);
  });
  return complex;
}

}  // namespace morse_sandwich
