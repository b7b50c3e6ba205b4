// This file reduces one block of a grid to the complex of its critical cells.
#include <cstring>

#include "blocks/cut_table.hpp"
#include "blocks/first_steps.hpp"
#include "cubical/cube_table.hpp"
#include "grid/star_grid.hpp"

namespace morse_sandwich {
namespace {

template <std::size_t kAcross>
class CutGrid : public StarGrid<kAcross> {
 public:
  CutGrid(const Lattice& lattice, const Field& field, Team& team)
      : StarGrid<kAcross>(lattice, field, CutTable::of(*lattice.stencil), row_finder(lattice),
                          team),
        table_(CutTable::of(*lattice.stencil)) {}

  /// A cell on a cut has one side here. If no direction is given, that is the vertex's own.
  template <class OnSide>
  void sides(Vertex v, OnSide&& on_side) const {
    const auto all = this->cells(v).sides();
    for (std::uint32_t i = 0; i < all.size(); ++i) {
      on_side(i, v + this->lattice_.offsets[all[i][0]]);
      if (all[i][1] != Stencil::kNowhere) on_side(i, v + this->lattice_.offsets[all[i][1]]);
    }
  }

  Vertex ascend(Vertex v) const { return v + this->lattice_.offsets[this->summary(v).ascent]; }

  bool is_on_side(Vertex v) const { return this->on_border(v); }
  std::uint16_t name(std::size_t p, CriticalCell cell) const {
    return table_.names[this->row(cell.vertex)][p][cell.index];
  }

 private:
  static auto row_finder(const Lattice& lattice) {
    const auto link_of = [&] {
      if constexpr (kAcross == 2)
        return CubeTable::of(*lattice.stencil).row_finder();
      else
        return [](Vertex, std::uint32_t mask) { return mask & 0x3FFF; };
    }();
    return [link_of, &lattice, &table = CutTable::of(*lattice.stencil)](Vertex v,
                                                                        std::uint32_t mask) {
      const std::uint32_t link = link_of(v, mask);
      if (!(mask & CutGrid::Masks::kBorder)) [[likely]]
        return link + 1;
      const Lattice::Index at = lattice.index(v);
      CutTable::Position position = 0;
      for (auto axis = std::size_t(lattice.dimension); axis-- > 0;)
        position = 3 * position + (at[axis] == 0 ? 1 : at[axis] + 1 == lattice.size[axis] ? 2 : 0);
      return table.row(position, link);
    };
  }

  const CutTable& table_;
};

/// The block within the whole grid.
struct Place {
  Place(const Block& whole, const Field& field)
      : block(whole), lattice(shape_of(whole), field.size) {
    for (std::size_t axis = 0, kept = 0; axis < 3; ++axis)
      block.ids[axis].size() > 1 ? void(axes[kept++] = axis) : void(base += block.ids[axis][0]);
  }

  static GridShape shape_of(const Block& block) {
    return {
        {block.ids[0].size(), block.ids[1].size(), block.ids[2].size()}, {}, block.connectivity};
  }

  std::int64_t id(Vertex v) const {
    const Lattice::Index at = lattice.index(v);
    std::int64_t sum = base;
    for (std::size_t a = 0; a < std::size_t(lattice.dimension); ++a)
      sum += block.ids[axes[a]][at[a]];
    return sum;
  }

  std::uint8_t holders(Vertex v, std::uint16_t name) const {
    const Lattice::Index at = lattice.index(v);
    unsigned count = 1;
    for (std::size_t a = 0; a < std::size_t(lattice.dimension); ++a)
      if (CutTable::is_flat(name, a) && block.shared[axes[a]][at[a] > 0]) count *= 2;
    return std::uint8_t(count);
  }

  const Block& block;
  Lattice lattice;
  std::array<std::size_t, 3> axes{};
  std::int64_t base = 0;
};

/// Values that put every vertex, removed or not, in the order that it has in the whole grid. There
/// are none if the field's own do that.
Buffer<std::uint64_t> keys_of(const Place& place, const Field& field, const Rules& rules,
                              Team& team) {
  // Across a periodic seam, the ids that break ties do not rise with the block's own.
  bool needs_ordinals = !std::ranges::all_of(place.block.ids, std::ranges::is_sorted);
  const bool is_whole = !field.keep && field.visit([&](auto* values) {
    return vectorised([values, size = field.size] {
      std::uint32_t nans = 0;
      for (std::size_t v = 0; v < size; ++v) nans |= is_nan(values[v]);
      return nans == 0;
    });
  });
  if (is_whole && !needs_ordinals) return {};

  const bool removed_is_low = rules.removed_first != field.superlevel;
  const std::uint64_t spare = removed_is_low ? 0 : ~std::uint64_t{0};
  Buffer<std::uint64_t> keys(field.size);
  field.visit([&](auto* values) {
    for (Vertex v = 0; v < field.size; ++v) {
      const bool is_present = !field.masked(v) & !is_nan(values[v]);
      const std::uint64_t key = std::uint64_t{ordered(values[v])} + (sizeof(*values) < 8);
      needs_ordinals |= is_present & (key == spare);
      keys[v] = is_present ? key : spare;
    }
  });
  if (!needs_ordinals) return keys;

  Buffer<SortItem> items(field.size);
  for (Vertex v = 0; v < field.size; ++v) items[v] = {std::uint64_t(place.id(v)), v, 0};
  sort_by_key(items, team);
  for (SortItem& item : items) item.key = keys[item.vertex];
  sort_by_key(items, team);
  std::ranges::stable_partition(
      items, [&](const SortItem& item) { return field.present(item.vertex) != removed_is_low; });
  for (std::size_t ordinal = 0; ordinal < items.size(); ++ordinal)
    keys[items[ordinal].vertex] = ordinal;
  return keys;
}

template <class D>
Reduced reduce(const D& grid, const Place& place, const Field& field, const Rules& rules,
               Team& team) {
  const auto d = std::size_t(rules.dimension);
  CriticalCellsByDimension critical = find_critical_cells(grid, (2u << d) - 1, team);
  std::array<Buffer<std::uint8_t>, 4> shared;
  for (std::size_t p = 0; p <= d; ++p) {
    shared[p].assign(critical[p].size(), 0);
    for (const Vertex v : critical[p].holders())
      for (std::uint32_t i = 0; grid.is_on_side(v) && i < grid.critical_count(v, int(p)); ++i)
        shared[p][critical[p].ordinal({v, i})] = place.holders(v, grid.name(p, {v, i})) > 1;
  }

  Buffer<Retirement::Ends> sides(critical[d - 1].size());
  {
    const MergeGraph above = trace_stable_sets(grid, critical, team);
    const auto maximum = [&](std::uint32_t node) {
      return node == 0 ? kNone : critical[d].size() - node;
    };
    team.each(sides.size(), [&](std::size_t c) {
      const auto [a, b] = above.ends(sides.size() - 1 - c);
      sides[c] = {maximum(a), maximum(b)};
    });
  }
  Retirement retirement(std::move(shared), trace_ends(grid, critical, team), {std::move(sides), {}},
                        rules, team);
  if (d == 3 && rules.saddles) pair_saddles(grid, critical, retirement, team);

  return retirement.finish([&](std::size_t p, Ordinal ordinal) {
    const Vertex v = critical[p].vertex[ordinal];
    Cell cell{0, place.id(v), 0, !field.present(v), 1, 1, {}};
    field.visit([&](auto* values) { std::memcpy(&cell.value, values + v, sizeof(*values)); });
    // A retired cell needs no name, which would cost two misses in the cache.
    if (retirement.killers(p)[ordinal] != CriticalCells::kUnpaired) return cell;
    cell.name = grid.name(p, critical[p].cell(ordinal));
    cell.holders = place.holders(v, cell.name);
    return cell;
  });
}

}  // namespace

Reduced reduce_block(const Block& block, const Field& field, const Rules& rules, Team& team) {
  if (field.size == 0 || block.connectivity == Connectivity::corners)
    throw std::invalid_argument("a block needs vertices, and is triangulated or joined by faces");
  const Place place(block, field);
  if (place.lattice.dimension != rules.dimension || rules.dimension < 2 ||
      field.type != rules.type || field.superlevel != rules.superlevel)
    throw std::invalid_argument("a block differs from the others in its axes or its type");
  const Buffer<std::uint64_t> keys = keys_of(place, field, rules, team);
  const Field order =
      keys.empty() ? field : Field{keys.data(), ValueType::u64, field.size, field.superlevel};
  if (block.connectivity == Connectivity::faces)
    return reduce(CutGrid<2>(place.lattice, order, team), place, field, rules, team);
  return reduce(CutGrid<1>(place.lattice, order, team), place, field, rules, team);
}

}  // namespace morse_sandwich
