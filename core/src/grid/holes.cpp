#include "grid/holes.hpp"

#include "support/union_find.hpp"

namespace morse_sandwich {

Holes::Holes(const Lattice& lattice, const LowerMasks& gradient, Team& team) {
  if (gradient.removed == 0 || lattice.dimension < 2) return;
  const auto removed = [&](std::size_t v) { return gradient.masks[v] == LowerMasks::kRemoved; };
  const std::size_t size = gradient.masks.size();
  const Vertex width = lattice.size[0];

  Buffer<std::uint64_t> bitmap(size / 64 + 1);
  team.each(bitmap.size(), [&](std::size_t word) {
    std::uint64_t gone = 0, row_starts = 0;
    const std::size_t first = 64 * word, count = std::min<std::size_t>(64, size - first);
    for (std::size_t i = 0; i < count; ++i) gone |= std::uint64_t{removed(first + i)} << i;
    for (std::size_t i = (width - first % width) % width; i < 64; i += width)
      row_starts |= std::uint64_t{1} << i;
    bitmap[word] = gone & (~(gone << 1 | (word > 0 && removed(first - 1))) | row_starts);
  });
  starts_ = RankedSet(std::move(bitmap), team);

  // Where two runs touch, the start of one of them has a neighbour in the other.
  UnionFind runs(starts_.members.size() + 1);
  Pulse pulse(team);
  for (std::uint32_t run = 1; run < runs.parents.size(); ++run, pulse()) {
    const Vertex start = starts_.members[run - 1];
    const Lattice::Index at = lattice.index(start);
    const bool inside =
        !(lattice.leaving(0, at[0]) | lattice.leaving(1, at[1]) | lattice.leaving(2, at[2]));
    for (unsigned k = 0; k < 2 * lattice.link->half; ++k) {
      const Vertex u = inside ? start + lattice.offsets[k] : lattice.neighbour(at, k);
      if (u == kNone || removed(u)) runs.unite(run, u == kNone ? 0 : run_of(u));
    }
    const Vertex row_end = start - at[0] + width - 1;
    if (!lattice.periodic[0] && removed(row_end) && run_of(row_end) == run) runs.unite(run, 0);
  }
  count_ = runs.number_sets();
  holes_ = std::move(runs.parents);
}

}  // namespace morse_sandwich
