#include "mesh/chains.hpp"

#include <utility>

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
  constexpr std::size_t kMostParts = 8, kCellsPerCheck = 1 << 16;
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
  heads_.assign(vertices, kNone);
  vertices_in_use.reserve(vertices);
  for (const Part& part : parts) {
    dimension = std::max(dimension, int(part.largest) - 1);
    for (std::size_t i = 0; i < part.ends.size(); ++i) {
      if (i + 16 < part.ends.size()) prefetch(part.ends[i + 16]);
      const Corner end = part.ends[i];
      Cell& cell = cells_[end / 4];
      const Vertex v = cell.ids[end % 4];
      if (heads_[v] == kNone) vertices_in_use.push_back(v);
      cell.next[end % 4] = std::exchange(heads_[v], part.heads[v]);
    }
  }
}

}  // namespace morse_sandwich
