#include "mesh/cell_table.hpp"

#include "mesh/rows.hpp"
#include "support/bits.hpp"
#include "support/indexed_set.hpp"
#include "support/sort.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

MORSE_SANDWICH_INLINE void sort_descending(std::array<std::uint64_t, 4>& items) {
  const auto order = [&](std::size_t i, std::size_t j) {
    const std::uint64_t a = items[i], b = items[j];
    items[i] = a < b ? b : a;
    items[j] = a < b ? a : b;
  };
  order(0, 1), order(2, 3), order(0, 2), order(1, 3), order(1, 2);
}

}  // namespace

Buffer<Corners> rows_round(std::span<const Simplices> groups,
                           std::span<const std::uint8_t> is_wanted, Team& team, unsigned least) {
  if (std::ranges::all_of(is_wanted, std::logical_not{})) return {};
  const auto has_any = [&](std::span<const Vertex> ids) {
    unsigned any = 0;
    const auto look = [&](std::size_t count) {
      for (std::size_t i = 0; i < count; ++i) any |= is_wanted[ids[i]];
    };
    ids.size() == Cut::kMaxPlaces ? look(Cut::kMaxPlaces) : look(ids.size());  // It is unrolled.
    return any != 0;
  };
  const auto has_enough = [&](Corners ids) {
    const auto [a, b, c, d] = ids;
    return unsigned(is_wanted[a] + is_wanted[b] + is_wanted[c] + is_wanted[d]) >= least;
  };
  const std::size_t vertices = is_wanted.size(), count = count_rows(groups, vertices);
  constexpr std::size_t kGrain = 1 << 15;
  std::vector<std::size_t> starts(count / kGrain + 2, 0);
  // Few rows are kept from the first pass, which spares a second. Many would double the memory.
  constexpr std::size_t kMostKept = kGrain / 16;
  std::vector<std::vector<Corners>> kept(count / kGrain + 1);
  team.slices(count, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    std::vector<Corners> first_rows;
    std::size_t found = 0;
    for_each_row(groups, vertices, begin, end, has_any, [&](std::size_t, Corners ids) {
      if (has_enough(ids) && found++ < kMostKept) first_rows.push_back(ids);
    });
    starts[begin / kGrain + 1] = found;
    if (found <= kMostKept) kept[begin / kGrain] = std::move(first_rows);
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<Corners> rows(starts.back());
  team.slices(count, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    std::size_t at = starts[begin / kGrain];
    const std::size_t stop = starts[begin / kGrain + 1];
    for (const Corners& ids : kept[begin / kGrain]) rows[at++] = ids;
    for_each_row(groups, vertices, begin, at < stop ? end : begin, has_any,
                 [&](std::size_t, Corners ids) {
                   if (at < stop && has_enough(ids)) rows[at++] = ids;
                 });
    if (at < stop) throw std::invalid_argument("the cells changed while they were being read");
  });
  return rows;
}

Buffer<std::uint32_t> entry_times(const Field& field, Team& team,
                                  std::span<const std::int64_t> ids) {
  const Packing packing(field.size, 1 << 15, team,
                        [&](std::size_t v) { return field.present(Vertex(v)); });
  Buffer<Vertex> present(packing.total());
  packing.fill(team, [&](std::size_t v, std::size_t& at) {
    if (field.present(Vertex(v))) present[at++] = Vertex(v);
  });
  auto sorted = sort_vertices(present, field, team, [](Vertex) { return 0u; });
  for (auto tie = sorted.begin(); !ids.empty() && tie != sorted.end();) {
    const auto stop =
        std::find_if(tie, sorted.end(), [&](const SortItem& item) { return item.key != tie->key; });
    if (stop - tie > 1)
      std::ranges::sort(tie, stop, {}, [&](const SortItem& item) {
        return field.superlevel ? ~ids[item.vertex] : ids[item.vertex];
      });
    tie = stop;
  }
  Buffer<std::uint32_t> times = filled(field.size, 0u, team);
  team.each(sorted.size(), [&](std::size_t i) { times[sorted[i].vertex] = std::uint32_t(i + 1); });
  return times;
}

CellTable::CellTable(std::span<const Simplices> groups, std::span<const std::uint8_t> is_wanted,
                     std::span<const std::uint32_t> vertex_times, const Field& field, Team& team)
    : cells(rows_round(groups, is_wanted, team)),
      times(vertex_times),
      at_bottom_(filled<std::uint8_t>(field.size, 0, team)) {
  sort_corners(team);
  index_cells(team);
  for (Vertex v = 0; v < field.size; ++v)
    nans += times[v] == 0 && at_bottom_[v] && !field.masked(v);
}

void CellTable::sort_corners(Team& team) {
  std::atomic<unsigned> sizes_seen = 0;
  const auto mark = [&](Vertex v) {
    auto&& flag = atomically(at_bottom_[v]);
    if (!flag.load(std::memory_order_relaxed)) flag.store(1, std::memory_order_relaxed);
  };
  team.slices(cells.size(), team.grain(cells.size()),
              [&](std::size_t begin, std::size_t end, unsigned) {
                unsigned sizes = 0;
                Cell* const out = cells.data();
                for (std::size_t c = begin; c < end; ++c) {
                  const Corners ids = out[c];
                  std::array<std::uint64_t, 4> timed;
                  for (std::size_t i = 0; i < 4; ++i)
                    timed[i] = std::uint64_t{times[ids[i]]} << 32 | ids[i];
                  sort_descending(timed);
                  const auto [a, b, e, f] = timed;
                  if (a > b && b > e && e > f && f >> 32) {  // The usual case: a whole tetrahedron.
                    out[c] = {Vertex(a), Vertex(b), Vertex(e), Vertex(f)};
                    mark(Vertex(f));
                    sizes |= 1u << 4;
                    continue;
                  }
                  out[c].fill(kNone);
                  unsigned size = 0;
                  for (std::size_t i = 0; i < 4; ++i) {
                    if (i > 0 && timed[i] == timed[i - 1]) continue;
                    if (timed[i] >> 32)
                      out[c][size] = Vertex(timed[i]);
                    else
                      mark(Vertex(timed[i]));
                    ++size;
                  }
                  if (out[c][0] != kNone) mark(lowest(out[c]));
                  sizes |= 1u << size;
                }
                sizes_seen |= sizes;
              });
  dimension = std::max(dimension, int(std::bit_width(sizes_seen.load())) - 2);
}

void CellTable::index_cells(Team& team) {
  // The ids that each chunk of cells spans: in most meshes, a narrow range.
  constexpr std::size_t kChunk = 256;
  std::vector<std::array<Vertex, 2>> spans((cells.size() + kChunk - 1) / kChunk);
  const auto chunk = [&](std::size_t b) {
    return std::span(cells).subspan(b * kChunk, std::min(kChunk, cells.size() - b * kChunk));
  };
  team.slices(spans.size(), 256, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t b = begin; b < end; ++b)
      spans[b] = vectorised([&] {
        Vertex low = kNone, stop = 0;
        for (const Cell& cell : chunk(b))
          for (const Vertex v : cell) low = std::min(low, v), stop = std::max(stop, v + 1);
        return std::array{low, stop};
      });
  });

  // Each task writes for its own vertices only: no atomics, and a fixed order.
  const std::size_t vertices = times.size();
  const std::size_t parts = cells.size() < (1 << 14) ? 1 : std::min(team.size(), 8u);
  const auto for_each_incidence = [&](auto&& f) {
    team.slices(vertices, vertices / parts + 1, [&](std::size_t begin, std::size_t end, unsigned) {
      for (std::size_t b = 0; b < spans.size(); ++b) {
        if (b % 256 == 0) team.check();
        if (spans[b][0] >= end || spans[b][1] <= begin) continue;
        auto c = CellId(b * kChunk);
        for (const Cell& cell : chunk(b)) {
          for (std::size_t i = 0; i < 3; ++i)
            if (cell[i] - begin < end - begin && cell[i + 1] != kNone) f(cell[i], c);
          ++c;
        }
      }
    });
  };
  around_ = ListsByVertex(vertices, for_each_incidence);
}

}  // namespace morse_sandwich
