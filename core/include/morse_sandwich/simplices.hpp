// A caller passes the cells of a mesh in these types.
#pragma once

#include <array>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

/// A borrowed array of ids or offsets, of type i32, u32 or i64.
struct Integers {
  const void* data = nullptr;
  ValueType type = ValueType::i64;
  std::size_t size = 0;

  std::int64_t operator[](std::size_t i) const {
    if (type == ValueType::i64) return static_cast<const std::int64_t*>(data)[i];
    if (type == ValueType::i32) return static_cast<const std::int32_t*>(data)[i];
    return static_cast<const std::uint32_t*>(data)[i];
  }
};

/// One way to cut a small cell into simplices. A place is an index into the cell's ids.
struct Cut {
  static constexpr std::size_t kMaxPlaces = 8;
  static constexpr std::uint8_t kNoPlace = 0xFF;
  using Places = std::array<std::uint8_t, 4>;

  Cut(std::size_t places, std::vector<Places> simplices);

  /// The number of ids that the cell has.
  std::size_t size;
  /// A simplex with fewer than four vertices repeats a place.
  std::vector<Places> simplices;
  /// By place: the other places of each simplex that has it, from the last simplex to the first.
  /// A smaller simplex has kNoPlace for each that it lacks.
  std::array<std::vector<std::uint8_t>, kMaxPlaces> links;
  /// A bit for each place that some simplex has, and the most vertices that a simplex has.
  unsigned used = 0, largest = 1;
  std::uint64_t hash = 0;
};

/// How each of some cells is cut. It takes two bytes for a cell, as few different cuts occur.
struct CutCells {
  static constexpr std::size_t kRun = 256;

  /// Cell i has its ids from offsets[i] on, among `id_count` in all.
  Integers offsets;
  std::size_t id_count = 0;
  std::vector<Cut> cuts;
  Buffer<std::uint16_t> cut_of_cell;
  /// The number of simplices before each run of kRun cells, and last the number of all.
  std::vector<std::size_t> simplices_before;
};

/// A group of simplices of one size, as borrowed rows of vertex ids. Ids may repeat within a row.
struct Simplices {
  const void* ids = nullptr;
  /// i32, u32 or i64.
  ValueType type = ValueType::i64;
  std::size_t count = 0;
  /// Ids per row, from 1 to 4.
  std::size_t width = 0;
  /// If this is set, `ids` are those of these cells, and the rows are made whenever they are read.
  const CutCells* cells = nullptr;
};

}  // namespace morse_sandwich
