#include "mesh/runs.hpp"

#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

struct Cell {
  MORSE_SANDWICH_INLINE Cell(const Simplices& group, std::size_t c, std::size_t vertices)
      : cut(&read_cell(group, c, vertices, ids.data())) {}

  bool follows(const Cell& before) const {
    if (cut != before.cut) return false;
    Vertex differences = 0;
    for (std::size_t i = 0; i < ids.size(); ++i)
      differences |= ids[i] - before.ids[i] - Vertex{i < cut->size};
    return differences == 0;
  }

  CellIds ids{};
  const Cut* cut;
};

/// It looks at a sample of the cells.
bool do_many_follow(std::span<const Simplices> groups, std::size_t vertices) {
  constexpr std::size_t kStride = 61;
  std::size_t all = 0, following = 0;
  for (const Simplices& group : groups) {
    all += cell_count(group);
    for (std::size_t c = 1; group.cells && c < cell_count(group); c += kStride)
      following += kStride * Cell(group, c, vertices).follows(Cell(group, c - 1, vertices));
  }
  return 3 * following > all;
}

}  // namespace

Runs::Runs(std::span<const Simplices> groups, std::size_t vertices, Team& team) {
  if (!do_many_follow(groups, vertices)) return;
  starts_run_ = filled<std::uint8_t>(vertices + kPadding, 0, team);
  starts_run_[vertices] = 1;
  const auto start_at = [&](std::span<const Vertex> ids, Vertex shift) {
    for (const Vertex v : ids)
      atomically(starts_run_[v + shift]).store(1, std::memory_order_relaxed);
  };
  for (const Simplices& group : groups) {
    const std::size_t first = cell_follows_.size(), count = cell_count(group);
    cell_follows_.resize(first + count, 0);
    team.slices(count, 1 << 14, [&](std::size_t begin, std::size_t end, unsigned) {
      if (!group.cells)
        return for_each_row({&group, 1}, vertices, begin, end,
                            [&](std::size_t, Corners ids) { start_at(ids, 0), start_at(ids, 1); });
      Cell before(group, begin - (begin > 0), vertices);
      for (std::size_t c = begin; c < end; ++c) {
        const Cell cell(group, c, vertices);
        if (c > 0 && cell.follows(before)) {
          cell_follows_[first + c] = 1;
        } else {
          start_at({cell.ids.data(), cell.cut->size}, 0);
          if (c > 0) start_at({before.ids.data(), before.cut->size}, 1);
        }
        before = cell;
      }
      if (end == count) start_at({before.ids.data(), before.cut->size}, 1);
    });
  }
}

}  // namespace morse_sandwich
