// These functions read the simplices that a caller passed. They check the ids at every read, as the
// caller could change them meanwhile.
#pragma once

#include "morse_sandwich/sandwich.hpp"
#include "support/ids.hpp"

namespace morse_sandwich {

using Corners = std::array<Vertex, 4>;
using CellIds = std::array<Vertex, Cut::kMaxPlaces>;

[[noreturn]] inline void throw_malformed() {
  throw std::invalid_argument("a cell is malformed: its vertex list does not fit its type");
}

template <class F>
MORSE_SANDWICH_INLINE void visit_ids(const void* ids, ValueType type, F&& f) {
  if (type == ValueType::i64) return f(static_cast<const std::int64_t*>(ids));
  if (type == ValueType::i32) return f(static_cast<const std::int32_t*>(ids));
  if (type == ValueType::u32) return f(static_cast<const std::uint32_t*>(ids));
  throw std::invalid_argument("vertex ids must be int32, uint32 or int64");
}

/// Copies the `size` ids from `start` on.
MORSE_SANDWICH_INLINE void read_ids(const Integers& ids, std::size_t start, std::size_t size,
                                    std::size_t vertices, Vertex* out) {
  if (start > ids.size || size > ids.size - start) throw_malformed();
  visit_ids(ids.data, ids.type, [&](const auto* typed) {
    const auto copy = [&](std::size_t count) {
      for (std::size_t i = 0; i < count; ++i) out[i] = checked_vertex(typed[start + i], vertices);
    };
    size == Cut::kMaxPlaces ? copy(Cut::kMaxPlaces) : copy(size);  // A constant count is unrolled.
  });
}

/// Gives the cut of cell c of a group of cut cells, and copies its ids.
MORSE_SANDWICH_INLINE const Cut& read_cell(const Simplices& group, std::size_t c,
                                           std::size_t vertices, Vertex* ids) {
  const CutCells& cells = *group.cells;
  const Cut& cut = cells.cuts[cells.cut_of_cell[c]];
  read_ids({group.ids, group.type, cells.id_count}, std::size_t(cells.offsets[c]), cut.size,
           vertices, ids);
  return cut;
}

/// Calls `f(row)`, where `row(c)` gives simplex c of a group whose rows are stored. A small simplex
/// repeats its last id.
template <class F>
MORSE_SANDWICH_INLINE void visit_stored_rows(const Simplices& group, std::size_t vertices, F&& f) {
  if (group.width < 1 || group.width > 4)
    throw std::invalid_argument("a simplex has 1 to 4 vertices");
  visit_ids(group.ids, group.type, [&](const auto* ids) {
    f([ids, vertices, width = group.width, last = group.width - 1](std::size_t c) {
      const auto at = [&](std::size_t i) {
        return checked_vertex(ids[c * width + std::min(i, last)], vertices);
      };
      return Corners{at(0), at(1), at(2), at(3)};
    });
  });
}

/// Calls `f(row, corners)` for the simplices of cut cells from `begin` up to `end`. It skips those
/// of a cell for whose ids `is_wanted` is false.
template <class IsWanted, class F>
void for_each_cut_row(const Simplices& group, std::size_t vertices, std::size_t begin,
                      std::size_t end, IsWanted&& is_wanted, F&& f) {
  if (begin >= end) return;
  const auto& before = group.cells->simplices_before;
  const auto run = std::size_t(std::ranges::upper_bound(before, begin) - before.begin()) - 1;
  CellIds ids;
  for (std::size_t c = run * CutCells::kRun, row = before[run]; row < end; ++c) {
    const Cut& cut = read_cell(group, c, vertices, ids.data());
    if (!is_wanted(std::span<const Vertex>(ids.data(), cut.size))) {
      row += cut.simplices.size();
      continue;
    }
    for (const auto [p, q, r, s] : cut.simplices) {
      if (row >= begin && row < end) f(row, Corners{ids[p], ids[q], ids[r], ids[s]});
      ++row;
    }
  }
}

/// Calls `f(c, corners)` for the simplices from `begin` up to `end`, counted across the groups. It
/// may skip those of a cell for whose ids `is_wanted` is false.
template <class IsWanted, class F>
void for_each_row(std::span<const Simplices> groups, std::size_t vertices, std::size_t begin,
                  std::size_t end, IsWanted&& is_wanted, F&& f) {
  std::size_t first = 0;
  for (const Simplices& group : groups) {
    const std::size_t start = std::max(begin, first), stop = std::min(end, first + group.count);
    if (!group.cells)
      visit_stored_rows(group, vertices, [&](auto row) {
        for (std::size_t c = start, base = first; c < stop; ++c) f(c, row(c - base));
      });
    else if (start < stop)
      for_each_cut_row(group, vertices, start - first, stop - first, is_wanted,
                       [&](std::size_t row, Corners ids) { f(first + row, ids); });
    first += group.count;
  }
}

template <class F>
void for_each_row(std::span<const Simplices> groups, std::size_t vertices, std::size_t begin,
                  std::size_t end, F&& f) {
  for_each_row(groups, vertices, begin, end, [](std::span<const Vertex>) { return true; }, f);
}

/// A stored simplex counts as a cell.
inline std::size_t cell_count(const Simplices& group) {
  return group.cells ? group.cells->cut_of_cell.size() : group.count;
}

inline std::size_t count_rows(std::span<const Simplices> groups, std::size_t vertices) {
  std::size_t count = 0;
  for (const Simplices& group : groups) count += group.count;
  if (count + vertices > kMaxVertices)
    throw std::invalid_argument("a mesh may have at most " + std::to_string(kMaxVertices) +
                                " vertices and simplices in all");
  return count;
}

/// Calls `f(corners)` for every simplex in turn, on this thread.
template <class F>
void for_each_row(std::span<const Simplices> groups, std::size_t vertices, Team& team, F&& f) {
  Pulse pulse(team);
  for_each_row(groups, vertices, 0, count_rows(groups, vertices),
               [&](std::size_t, Corners ids) { f(ids), pulse(); });
}

/// Puts the distinct ids first and `none` after them, and gives their number.
template <class Id>
MORSE_SANDWICH_INLINE unsigned drop_repeats(std::array<Id, 4>& ids, Id none) {
  const auto [a, b, c, d] = ids;
  if (a != b && a != c && a != d && b != c && b != d && c != d) return 4;
  unsigned size = 1;
  ids = {a, none, none, none};
  if (b != a) ids[size++] = b;
  if (c != a && c != b) ids[size++] = c;
  if (d != a && d != b && d != c) ids[size++] = d;
  return size;
}

}  // namespace morse_sandwich
