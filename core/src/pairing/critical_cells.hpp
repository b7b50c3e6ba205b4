// CriticalCells holds the critical cells of one dimension in the order of the filtration, and
// records how they are paired.
#pragma once

#include <cassert>
#include <stdexcept>

#include "pairing/domain.hpp"
#include "support/bits.hpp"
#include "support/indexed_set.hpp"
#include "support/sort.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

/// A cell's position among the critical cells of its dimension.
using Ordinal = std::uint32_t;
inline constexpr std::size_t kMaxCriticalCells = kNone / 2;

class CriticalCells {
 public:
  /// Values of `killer` that are no ordinal. An essential cell is known never to be paired, and a
  /// negative one kills a class of the dimension below.
  static constexpr Ordinal kUnpaired = kNone, kEssential = kNone - 1, kNegative = kNone - 2;

  CriticalCells() = default;

  /// `bitmap` has a bit for each vertex that holds critical p-cells.
  template <Gradient D>
  CriticalCells(const D& domain, int p, Buffer<std::uint64_t> bitmap, Team& team)
      : holders_(std::move(bitmap), team) {
    const auto sorted = sort_vertices(holders(), domain.field(), team,
                                      [&](Vertex v) { return domain.critical_count(v, p); });
    const Packing by_ordinal(sorted.size(), team.grain(sorted.size()), team,
                             [&](std::size_t i) { return sorted[i].payload; });
    if (by_ordinal.total() > kMaxCriticalCells)
      throw std::invalid_argument("the field has 2^31 or more critical cells of one dimension");
    first_ordinal_.resize(holders().size());
    vertex.resize(by_ordinal.total());
    by_ordinal.fill(team, [&](std::size_t i, std::size_t& ordinal) {
      if (i + 16 < sorted.size()) holders_.prefetch(sorted[i + 16].vertex);
      if (i + 8 < sorted.size()) prefetch(&first_ordinal_[holders_.place(sorted[i + 8].vertex)]);
      first_ordinal_[holders_.place(sorted[i].vertex)] = Ordinal(ordinal);
      for (std::uint32_t n = sorted[i].payload; n > 0; --n) vertex[ordinal++] = sorted[i].vertex;
    });
    killer = filled(size(), kUnpaired, team);
  }

  /// The same cells in the reversed order, within each vertex too.
  CriticalCells reversed(Team& team) const {
    CriticalCells other;
    other.holders_ = holders_, other.step_ = 0 - step_;
    other.vertex.resize(size()), other.killer.resize(size());
    other.first_ordinal_.resize(holders().size());
    const Ordinal last = size() - 1;
    team.each(size(), [&](std::size_t r) {
      other.vertex[r] = vertex[last - r], other.killer[r] = killer[last - r];
      if (r < holders().size()) other.first_ordinal_[r] = last - first_ordinal_[r];
    });
    return other;
  }

  Ordinal size() const { return Ordinal(vertex.size()); }
  bool is_held_by(Vertex v) const { return size() > 0 && holders_.contains(v); }

  Ordinal ordinal(CriticalCell cell) const {
    assert(holders_.contains(cell.vertex));
    return ordinal_at(holders_.place(cell.vertex), cell.index);
  }
  CriticalCell cell(Ordinal r) const { return {vertex[r], step_ * (r - ordinal({vertex[r], 0}))}; }

  /// The vertices that hold the cells, by id: the order that is kind to the cache.
  std::span<const Vertex> holders() const { return holders_.members; }
  /// Of a cell of the holder at that place.
  Ordinal ordinal_at(std::size_t place, std::uint32_t index) const {
    return first_ordinal_[place] + step_ * index;
  }

  /// By ordinal: the cell's last vertex.
  Buffer<Vertex> vertex;
  /// By ordinal: the cell, one dimension up, that kills the class born here.
  Buffer<Ordinal> killer;
  bool were_paired_in_reverse = false;

 private:
  IndexedSet holders_;
  Buffer<Ordinal> first_ordinal_;
  Ordinal step_ = 1;  // from a cell to the next of its vertex
};

using CriticalCellsByDimension = std::array<CriticalCells, 4>;

/// Records a persistence pair of dimension p. Threads may do so for different cells at once.
inline void record_pair(CriticalCellsByDimension& critical, std::size_t p, Ordinal birth,
                        Ordinal death) {
  assert(critical[p].killer[birth] == CriticalCells::kUnpaired ||
         critical[p].killer[birth] == death);
  critical[p].killer[birth] = death;
  critical[p + 1].killer[death] = CriticalCells::kNegative;
}

/// Finds and sorts the critical cells of the dimensions whose bit is set in `wanted`.
template <Gradient D>
CriticalCellsByDimension find_critical_cells(const D& domain, unsigned wanted, Team& team) {
  const std::size_t vertices = domain.field().size, words = (vertices + 63) / 64;
  std::array<Buffer<std::uint64_t>, 4> bitmaps;
  for_each_bit(wanted, [&](unsigned p) { bitmaps[p].resize(words); });
  team.slices(
      words, team.grain(words, 1 << 9, 1 << 12), [&](std::size_t begin, std::size_t end, unsigned) {
        for (std::size_t word = begin; word < end; ++word) {
          const auto bytes = bytes_of(vertices - 64 * word, [&](std::size_t i) {
            return domain.critical_dimensions(Vertex(64 * word + i));
          });
          for_each_bit(wanted, [&](unsigned p) { bitmaps[p][word] = gather_bits(bytes, p); });
        }
      });
  CriticalCellsByDimension critical;
  for_each_bit(wanted, [&](unsigned p) {
    critical[p] = CriticalCells(domain, int(p), std::move(bitmaps[p]), team);
  });
  return critical;
}

}  // namespace morse_sandwich
