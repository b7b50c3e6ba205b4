#include "grid/holes.hpp"

#include <mutex>

#include "support/union_find.hpp"

namespace morse_sandwich {

template <class Mask>
Holes::Holes(const Lattice& lattice, const LowerMasks<Mask>& gradient, Team& team) {
  if (gradient.removed == 0 || lattice.dimension < 2) return;
  const auto removed = [&](std::size_t v) { return gradient.masks[v] == gradient.kRemoved; };
  const std::size_t size = gradient.masks.size();
  const Vertex width = lattice.size[0];

  Buffer<std::uint64_t> bitmap(size / 64 + 1);
  team.each(bitmap.size(), [&](std::size_t word) {
    const std::size_t first = 64 * word;
    const auto gone = bits_where(size - first, [&](std::size_t i) { return removed(first + i); });
    std::uint64_t row_starts = 0;
    for (std::size_t i = (width - first % width) % width; i < 64; i += width)
      row_starts |= std::uint64_t{1} << i;
    bitmap[word] = gone & (~(gone << 1 | (word > 0 && removed(first - 1))) | row_starts);
  });
  starts_ = IndexedSet(std::move(bitmap), team);

  // Where two runs touch, the start of one of them has a neighbour in the other.
  using Contacts = std::vector<std::array<std::uint32_t, 2>>;
  const auto find_contacts = [&](std::uint32_t run, Contacts& found) {
    const Vertex start = starts_.members[run - 1];
    const Lattice::Index at = lattice.index(start);
    const bool inside =
        !(lattice.leaving(0, at[0]) | lattice.leaving(1, at[1]) | lattice.leaving(2, at[2]));
    std::array<Vertex, Stencil::kMaxDirections> touched;
    std::size_t count = 0;
    for_each_bit(lattice.stencil->voids, [&](unsigned k) {
      const Vertex u = inside ? start + lattice.offsets[k] : lattice.neighbour(at, k);
      touched[count] = u;
      count += u == kNone || removed(u);
    });
    for (const Vertex u : std::span(touched).first(count))
      if (const std::uint32_t other = u == kNone ? 0 : run_of(u); other != run)
        found.push_back({run, other});
    const Vertex row_end = start - at[0] + width - 1;
    if (!lattice.periodic[0] && removed(row_end) && run_of(row_end) == run)
      found.push_back({run, 0});
  };

  UnionFind runs(starts_.members.size() + 1);
  std::mutex mutex;
  team.slices(starts_.members.size(), 1 << 12, [&](std::size_t begin, std::size_t end, unsigned) {
    Contacts found;
    for (std::size_t i = begin; i < end; ++i) find_contacts(std::uint32_t(i + 1), found);
    const std::lock_guard lock(mutex);
    for (const auto [a, b] : found) runs.unite(a, b);
  });
  count_ = runs.number_sets();
  holes_ = std::move(runs.parents);
}

template Holes::Holes(const Lattice&, const LowerMasks<std::uint16_t>&, Team&);
template Holes::Holes(const Lattice&, const LowerMasks<std::uint32_t>&, Team&);

}  // namespace morse_sandwich
