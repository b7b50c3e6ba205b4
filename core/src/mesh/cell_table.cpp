#include "mesh/cell_table.hpp"

#include <stdexcept>
#include <string>

#include "support/ids.hpp"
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

template <class F>
void visit_ids(const Simplices& block, F&& f) {
  if (block.type == ValueType::i64) return f(static_cast<const std::int64_t*>(block.ids));
  if (block.type == ValueType::i32) return f(static_cast<const std::int32_t*>(block.ids));
  if (block.type == ValueType::u32) return f(static_cast<const std::uint32_t*>(block.ids));
  throw std::invalid_argument("vertex ids must be int32, uint32 or int64");
}

}  // namespace

CellTable::CellTable(std::span<const Simplices> blocks, const Field& field, Team& team) {
  std::size_t count = 0;
  for (const Simplices& block : blocks) count += block.count;
  if (count + field.size > kMaxVertices)
    throw std::invalid_argument("a mesh may have at most " + std::to_string(kMaxVertices) +
                                " vertices and simplices in all");
  cells.resize(count);
  rank_vertices(field, team);
  read_cells(blocks, field, team);
  index_cells(team);
  for (Vertex v = 0; v < field.size; ++v)
    if (is_used(v) && (last == kNone || ranks[v] > ranks[last])) last = v;
}

void CellTable::rank_vertices(const Field& field, Team& team) {
  const Packing packing(field.size, 1 << 15, team,
                        [&](std::size_t v) { return field.present(Vertex(v)); });
  Buffer<Vertex> present(packing.total());
  packing.fill(team, [&](std::size_t v, std::size_t& at) {
    if (field.present(Vertex(v))) present[at++] = Vertex(v);
  });
  const auto sorted = sort_vertices(present, field, team, [](Vertex) { return 0u; });
  ranks = filled(field.size, 0u, team);
  team.each(sorted.size(), [&](std::size_t i) { ranks[sorted[i].vertex] = std::uint32_t(i + 1); });
}

void CellTable::read_cells(std::span<const Simplices> blocks, const Field& field, Team& team) {
  at_bottom_ = filled<std::uint8_t>(field.size, 0, team);
  std::atomic<unsigned> sizes_seen = 0;
  const auto mark = [&](Vertex v) {
    auto&& flag = atomically(at_bottom_[v]);
    if (!flag.load(std::memory_order_relaxed)) flag.store(1, std::memory_order_relaxed);
  };
  Cell* out = cells.data();
  for (const Simplices& block : blocks) {
    if (block.width < 1 || block.width > 4)
      throw std::invalid_argument("a simplex has 1 to 4 vertices");
    team.slices(block.count, 1 << 15, [&](std::size_t begin, std::size_t end, unsigned) {
      unsigned sizes = 0;
      visit_ids(block, [&](auto* ids) {
        for (std::size_t c = begin; c < end; ++c) {
          std::array<std::uint64_t, 4> ranked;
          for (std::size_t i = 0; i < 4; ++i) {
            const auto id = ids[c * block.width + std::min(i, block.width - 1)];
            const Vertex v = checked_vertex(id, field.size);
            ranked[i] = std::uint64_t{ranks[v]} << 32 | v;
          }
          sort_descending(ranked);
          const auto [a, b, e, f] = ranked;
          if (a > b && b > e && e > f && f >> 32) {  // The usual case: a whole tetrahedron.
            out[c] = {Vertex(a), Vertex(b), Vertex(e), Vertex(f)};
            mark(Vertex(f));
            sizes |= 1u << 4;
            continue;
          }
          out[c].fill(kNone);
          unsigned size = 0;
          for (std::size_t i = 0; i < 4; ++i) {
            if (i > 0 && ranked[i] == ranked[i - 1]) continue;
            if (ranked[i] >> 32)
              out[c][size] = Vertex(ranked[i]);
            else
              mark(Vertex(ranked[i]));
            ++size;
          }
          if (out[c][0] != kNone) mark(lowest(out[c]));
          sizes |= 1u << size;
        }
      });
      sizes_seen |= sizes;
    });
    out += block.count;
  }
  dimension = std::max(0, int(std::bit_width(sizes_seen.load())) - 2);
  for (Vertex v = 0; v < field.size; ++v)
    nans += at_bottom_[v] && ranks[v] == 0 && !field.masked(v);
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
  const std::size_t vertices = ranks.size();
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
