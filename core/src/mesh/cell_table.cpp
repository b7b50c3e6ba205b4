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

Buffer<std::uint32_t> choose_rows(const Simplices& block, std::span<const std::uint8_t> is_wanted,
                                  Team& team) {
  if (std::ranges::all_of(is_wanted, std::logical_not{})) return {};
  Buffer<std::uint64_t> bitmap((block.count + 63) / 64);
  visit_rows(block, is_wanted.size(), [&](auto row) {
    team.slices(bitmap.size(), 1 << 9, [&](std::size_t begin, std::size_t end, unsigned) {
      for (std::size_t word = begin; word < end; ++word)
        bitmap[word] = bits_where(block.count - 64 * word, [=](std::size_t i) {
          const auto [a, b, c, d] = row(64 * word + i);
          return is_wanted[a] | is_wanted[b] | is_wanted[c] | is_wanted[d];
        });
    });
  });
  return IndexedSet(std::move(bitmap), team).members;
}

}  // namespace

Buffer<std::uint32_t> entry_times(const Field& field, Team& team) {
  const Packing packing(field.size, 1 << 15, team,
                        [&](std::size_t v) { return field.present(Vertex(v)); });
  Buffer<Vertex> present(packing.total());
  packing.fill(team, [&](std::size_t v, std::size_t& at) {
    if (field.present(Vertex(v))) present[at++] = Vertex(v);
  });
  const auto sorted = sort_vertices(present, field, team, [](Vertex) { return 0u; });
  Buffer<std::uint32_t> times = filled(field.size, 0u, team);
  team.each(sorted.size(), [&](std::size_t i) { times[sorted[i].vertex] = std::uint32_t(i + 1); });
  return times;
}

CellTable::CellTable(std::span<const Simplices> blocks, std::span<const std::uint8_t> is_wanted,
                     std::span<const std::uint32_t> vertex_times, const Field& field, Team& team)
    : times(vertex_times), at_bottom_(filled<std::uint8_t>(field.size, 0, team)) {
  std::vector<Buffer<std::uint32_t>> chosen;
  std::size_t count = 0;
  for (const Simplices& block : blocks)
    count += chosen.emplace_back(choose_rows(block, is_wanted, team)).size();
  cells.resize(count);
  for (std::size_t b = 0, first = 0; b < blocks.size(); first += chosen[b++].size())
    read_cells(blocks[b], chosen[b], cells.data() + first, team);
  chosen.clear();
  index_cells(team);
  for (Vertex v = 0; v < field.size; ++v)
    nans += times[v] == 0 && at_bottom_[v] && !field.masked(v);
}

void CellTable::read_cells(const Simplices& block, std::span<const std::uint32_t> chosen, Cell* out,
                           Team& team) {
  std::atomic<unsigned> sizes_seen = 0;
  const auto mark = [&](Vertex v) {
    auto&& flag = atomically(at_bottom_[v]);
    if (!flag.load(std::memory_order_relaxed)) flag.store(1, std::memory_order_relaxed);
  };
  team.slices(
      chosen.size(), team.grain(chosen.size()), [&](std::size_t begin, std::size_t end, unsigned) {
        unsigned sizes = 0;
        visit_rows(block, times.size(), [&](auto row) {
          for (std::size_t c = begin; c < end; ++c) {
            const Corners ids = row(chosen[c]);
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
        });
        sizes_seen |= sizes;
      });
  dimension = std::max(dimension, int(std::bit_width(sizes_seen.load())) - 2);
}

void CellTable::index_cells(Team& team) {
  // The ids that each block of cells spans: in most meshes, a narrow range.
  constexpr std::size_t kBlock = 256;
  std::vector<std::array<Vertex, 2>> spans((cells.size() + kBlock - 1) / kBlock);
  const auto block = [&](std::size_t b) {
    return std::span(cells).subspan(b * kBlock, std::min(kBlock, cells.size() - b * kBlock));
  };
  team.slices(spans.size(), 256, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t b = begin; b < end; ++b)
      spans[b] = vectorised([&] {
        Vertex low = kNone, stop = 0;
        for (const Cell& cell : block(b))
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
        auto c = CellId(b * kBlock);
        for (const Cell& cell : block(b)) {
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
