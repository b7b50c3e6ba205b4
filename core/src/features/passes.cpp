// This file finds the lowest pass between each two basins that touch, by looking at every edge.
#include "grid/lattice.hpp"
#include "mesh/rows.hpp"
#include "morse_sandwich/basins.hpp"
#include "support/bits.hpp"
#include "support/numbering.hpp"
#include "support/sort.hpp"

namespace morse_sandwich {
namespace {

/// The lowest passes among some of the edges.
template <class T>
class Lowest {
 public:
  Lowest(const T* values, const Field& field, Labels labels)
      : values_(values),
        labels_(labels.data()),
        flip_(field.superlevel ? ~Uint128{0} : Uint128{0}) {}

  /// For an edge whose ends have different labels.
  MORSE_SANDWICH_INLINE void add(Vertex u, Vertex v) {
    const auto a = std::uint32_t(labels_[u]), b = std::uint32_t(labels_[v]);
    const std::uint32_t place = pairs_(std::uint64_t{std::min(a, b)} << 32 | std::max(a, b));
    const Uint128 pass = std::max(time_of(u), time_of(v));
    if (place == times_.size()) [[unlikely]]
      times_.push_back(pass);
    times_[place] = std::min(times_[place], pass);
  }

  /// Keyed by their labels.
  std::vector<SortItem> passes() const {
    std::vector<SortItem> found;
    for (std::size_t i = 0; i < times_.size(); ++i)
      if (pairs_.keys()[i] >> 32) found.push_back({pairs_.keys()[i], Vertex(times_[i] ^ flip_), 0});
    return found;
  }

 private:
  Uint128 time_of(Vertex v) const { return (Uint128{ordered(values_[v])} << 64 | v) ^ flip_; }

  const T* values_;
  const std::int32_t* labels_;
  Uint128 flip_;
  Numbering<std::uint64_t> pairs_;
  std::vector<Uint128> times_;
};

/// `add_edges(lowest, begin, end)` gives it the edges of a slice of the items.
template <class AddEdges>
Buffer<Pass> lowest_among(std::size_t items, std::size_t grain, const Field& field, Labels labels,
                          Team& team, AddEdges&& add_edges) {
  team.begin("passes");
  if (labels.size() != field.size)
    throw std::invalid_argument("basins need a label for each vertex");
  std::vector<std::vector<SortItem>> slices(items / grain + 1);
  team.slices(items, grain, [&](std::size_t begin, std::size_t end, unsigned) {
    field.visit([&](auto* values) {
      Lowest lowest(values, field, labels);
      add_edges(lowest, begin, end);
      slices[begin / grain] = lowest.passes();
    });
  });
  Buffer<SortItem> found;
  for (auto& slice : slices) found.insert(found.end(), slice.begin(), slice.end()), slice = {};
  sort_by_key(found, team);
  Buffer<Pass> passes;
  for (std::size_t i = 0; i < found.size(); ++i) {
    const SortItem& item = found[i];
    if (i == 0 || item.key != found[i - 1].key)
      passes.push_back({std::int64_t(item.key >> 32), Vertex(item.key), item.vertex});
    else if (field.before(item.vertex, Vertex(passes.back()[2])))
      passes.back()[2] = item.vertex;
  }
  return passes;
}

}  // namespace

Buffer<Pass> lowest_passes(const GridShape& grid, const Field& field, Labels labels, Team& team) {
  const Lattice lattice(grid, field.size);
  const Stencil& stencil = *lattice.stencil;
  const Vertex width = lattice.size[0];
  const auto add_rows = [&](auto& lowest, std::size_t begin, std::size_t end) {
    // The edges from so many vertices in a row to as many in another.
    const auto add_run = [&](Vertex from, Vertex to, Vertex count) {
      for (Vertex done = 0; to != kNone && done < count; done += std::min(count - done, 64u)) {
        const std::int32_t *const here = &labels[from + done], *const there = &labels[to + done];
        const auto differ = vectorised([=] {
          return bits_where(count - done, [=](std::size_t i) { return here[i] != there[i]; });
        });
        for_each_bit(differ, [&](unsigned i) { lowest.add(from + done + i, to + done + i); });
      }
    };
    for (std::size_t row = begin; row < end; ++row)
      for_each_bit(stencil.edges & ((1u << stencil.half) - 1), [&](unsigned k) {
        const int along = stencil.steps[k][0];
        Lattice::Index at = lattice.index(Vertex(row * width + (along < 0)));
        add_run(lattice.vertex(at), lattice.neighbour(at, k), width - (along != 0));
        at[0] = along < 0 ? 0 : width - 1;
        if (along != 0) add_run(lattice.vertex(at), lattice.neighbour(at, k), 1);
      });
  };
  return lowest_among(field.size / width, (1 << 17) / width + 1, field, labels, team, add_rows);
}

Buffer<Pass> lowest_passes(std::span<const Simplices> mesh, const Field& field, Labels labels,
                           Team& team) {
  const auto add_cells = [&](auto& lowest, std::size_t begin, std::size_t end) {
    for_each_row(mesh, field.size, begin, end, [&](std::size_t, Corners ids) {
      for (std::size_t i = 1; i < 4; ++i)
        for (std::size_t j = 0; j < i; ++j)
          if (labels[ids[i]] != labels[ids[j]]) lowest.add(ids[i], ids[j]);
    });
  };
  return lowest_among(count_rows(mesh, field.size), 1 << 16, field, labels, team, add_cells);
}

}  // namespace morse_sandwich
