#include "mesh/chains.hpp"

#include <utility>

#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

/// Puts the distinct ids first, and gives their number.
MORSE_SANDWICH_INLINE unsigned drop_repeats(Corners& ids) {
  const auto [a, b, c, d] = ids;
  if (a != b && a != c && a != d && b != c && b != d && c != d) return 4;
  unsigned size = 1;
  ids = {a, kNone, kNone, kNone};
  if (b != a) ids[size++] = b;
  if (c != a && c != b) ids[size++] = c;
  if (d != a && d != b && d != c) ids[size++] = d;
  return size;
}

/// The chains within a run of cells, and the corner at which each ends.
struct Part {
  Buffer<Chains::Corner> heads, ends;
  unsigned largest = 1;
};

}  // namespace

Chains::Chains(std::span<const Simplices> blocks, std::size_t vertices, Team& team)
    : cells_(count_rows(blocks, vertices)) {
  constexpr std::size_t kMostParts = 16, kCellsPerCheck = 1 << 15;
  std::vector<Part> parts(
      std::min({std::size_t{team.size()}, kMostParts, cells_.size() / kCellsPerCheck + 1}));
  team.run(parts.size(), [&](std::size_t p, unsigned) {
    Part part{Buffer<Corner>(vertices, kNone), Buffer<Corner>(vertices + 1)};
    Corner *const heads = part.heads.data(), *end = part.ends.data();
    const auto chain = [&, cells = cells_.data()](std::size_t c, Corners ids) {
      const unsigned size = drop_repeats(ids);
      cells[c].ids = ids;
      for (unsigned i = 0; i < 4; ++i) {
        if (i == size) break;
        const Corner next = cells[c].next[i] = heads[ids[i]];
        *end = heads[ids[i]] = Corner(4 * c + i);
        end += next == kNone;
      }
      part.largest = std::max(part.largest, size);
    };
    const std::size_t stop = cells_.size() * (p + 1) / parts.size();
    for (std::size_t c = cells_.size() * p / parts.size(); c < stop; c += kCellsPerCheck) {
      for_each_row(blocks, vertices, c, std::min(c + kCellsPerCheck, stop), chain);
      team.check();
    }
    part.ends.resize(std::size_t(end - part.ends.data()));
    parts[p] = std::move(part);
  });

  // Joined in order, the chains are the same however many parts there were.
  const auto head_before = [&](std::size_t p, Vertex v) {
    Corner head = kNone;
    while (p > 0 && head == kNone) head = parts[--p].heads[v];
    return head;
  };
  std::vector<Buffer<Vertex>> newcomers(parts.size());
  team.run(parts.size(), [&](std::size_t p, unsigned) {
    const Buffer<Corner>& ends = parts[p].ends;
    Buffer<Vertex> named;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      if (i + 16 < ends.size()) prefetch(ends[i + 16]);
      Cell& cell = cells_[ends[i] / 4];
      const Vertex v = cell.ids[ends[i] % 4];
      if ((cell.next[ends[i] % 4] = head_before(p, v)) == kNone) named.push_back(v);
    }
    newcomers[p] = std::move(named);
  });
  vertices_in_use = joined(std::span(std::as_const(newcomers)), team);
  heads_.resize(vertices);
  team.each(vertices, [&](std::size_t v) { heads_[v] = head_before(parts.size(), Vertex(v)); });
  for (const Part& part : parts) dimension = std::max(dimension, int(part.largest) - 1);
}

}  // namespace morse_sandwich
