#include "mesh/cell_table.hpp"

#include <stdexcept>
#include <string>

#include "support/ids.hpp"
#include "support/sort.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

void sort_descending(std::array<std::uint64_t, 4>& items) {
  const auto order = [&](std::size_t i, std::size_t j) {
    const std::uint64_t swap = (items[i] ^ items[j]) & (0 - std::uint64_t{items[i] < items[j]});
    items[i] ^= swap;
    items[j] ^= swap;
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
  if (std::max(count, field.size) > kMaxVertices)
    throw std::invalid_argument("a mesh may have at most " + std::to_string(kMaxVertices) +
                                " vertices, and as many simplices");
  cells.resize(count);
  rank_vertices(field, team);
  read_cells(blocks, field, team);
  index_cells(team);
  for (Vertex v = 0; v < field.size; ++v)
    if (!around(v).empty() && (last == kNone || ranks[v] > ranks[last])) last = v;
}

void CellTable::rank_vertices(const Field& field, Team& team) {
  const Layout layout(field.size, 1 << 15, team,
                      [&](std::size_t v) { return field.present(Vertex(v)); });
  Buffer<Vertex> present(layout.total());
  layout.fill(team, [&](std::size_t v, std::size_t& at) {
    if (field.present(Vertex(v))) present[at++] = Vertex(v);
  });
  const auto sorted = sort_vertices(present, field, team, [](Vertex) { return 0u; });
  ranks = filled(field.size, 0u, team);
  team.each(sorted.size(), [&](std::size_t i) { ranks[sorted[i].vertex] = std::uint32_t(i + 1); });
}

void CellTable::read_cells(std::span<const Simplices> blocks, const Field& field, Team& team) {
  auto dropped = filled<std::uint8_t>(field.size, 0, team);
  std::atomic<unsigned> sizes_seen = 0;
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
          out[c].fill(kNone);
          unsigned size = 0;
          for (std::size_t i = 0; i < 4; ++i) {
            if (i > 0 && ranked[i] == ranked[i - 1]) continue;
            if (ranked[i] >> 32)
              out[c][size] = Vertex(ranked[i]);
            else
              std::atomic_ref(dropped[ranked[i]]).store(1, std::memory_order_relaxed);
            ++size;
          }
          sizes |= 1u << size;
        }
      });
      sizes_seen |= sizes;
    });
    out += block.count;
  }
  dimension = std::max(0, int(std::bit_width(sizes_seen.load())) - 2);
  for (Vertex v = 0; v < field.size; ++v) nans += dropped[v] && !field.masked(v);
}

void CellTable::index_cells(Team& team) {
  // Each task reads every cell but writes for its own vertices only: no atomics, and a fixed order.
  const std::size_t vertices = ranks.size();
  const std::size_t parts = cells.size() < (1 << 14) ? 1 : std::min(team.size(), 8u);
  const auto for_each_incidence = [&](auto&& f) {
    team.slices(vertices, vertices / parts + 1, [&](std::size_t begin, std::size_t end, unsigned) {
      Pulse pulse(team);
      for (CellId c = 0; c < cells.size(); ++c) {
        pulse();
        for (const Vertex v : cells[c])
          if (v - begin < end - begin) f(v, c);
      }
    });
  };
  starts_ = filled<std::size_t>(vertices + 2, 0, team);
  for_each_incidence([&](std::size_t v, CellId) { ++starts_[v + 2]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  incident_.resize(starts_.back());
  for_each_incidence([&](std::size_t v, CellId c) { incident_[starts_[v + 1]++] = c; });
}

}  // namespace morse_sandwich
