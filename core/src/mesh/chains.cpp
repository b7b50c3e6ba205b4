#include "mesh/chains.hpp"

#include <utility>

#include "support/bits.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

using Corner = ChainHeads::Corner;

/// The chains within a run of cells, and the corner at which each ends.
struct Part {
  Buffer<Corner> heads, ends;
  unsigned largest = 1;
};

/// `read(begin, end, chain)` goes through some cells, and gives the most vertices of a simplex
/// among them. It stores `chain(corner, vertex)` as the next of each corner. `next_of` and
/// `vertex_of` take a corner.
template <class Read, class NextOf, class VertexOf>
void make_chains(ChainHeads& out, std::size_t cells, std::size_t vertices, Team& team, Read&& read,
                 NextOf&& next_of, VertexOf&& vertex_of) {
  // Each part takes 8 bytes for each vertex.
  constexpr std::size_t kMostParts = 8, kCellsPerCheck = 1 << 15;
  std::vector<Part> parts(
      std::min({std::size_t{team.size()}, kMostParts, cells / kCellsPerCheck + 1}));
  team.run(parts.size(), [&](std::size_t p, unsigned) {
    Part part{Buffer<Corner>(vertices, kNone), Buffer<Corner>(vertices + 1)};
    Corner *const heads = part.heads.data(), *end = part.ends.data();
    const auto chain = [&](std::size_t corner, Vertex v) {
      const Corner next = heads[v];
      *end = heads[v] = Corner(corner);
      end += next == kNone;
      return next;
    };
    const std::size_t stop = cells * (p + 1) / parts.size();
    for (std::size_t c = cells * p / parts.size(); c < stop; c += kCellsPerCheck) {
      part.largest = std::max(part.largest, read(c, std::min(c + kCellsPerCheck, stop), chain));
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
    Buffer<Corner>& ends = parts[p].ends;
    std::size_t named = 0;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      if (i + 16 < ends.size()) prefetch(&next_of(ends[i + 16]));
      const Vertex v = vertex_of(ends[i]);
      if ((next_of(ends[i]) = head_before(p, v)) == kNone) ends[named++] = v;
    }
    ends.resize(named);
    newcomers[p] = std::move(ends);
  });
  out.vertices_in_use = joined(std::span(std::as_const(newcomers)), team);
  Buffer<Corner>& heads = parts.back().heads;
  team.each(vertices, [&](std::size_t v) { heads[v] = head_before(parts.size(), Vertex(v)); });
  out.heads = std::move(heads);
  for (const Part& part : parts) out.dimension = std::max(out.dimension, int(part.largest) - 1);
}

}  // namespace

SimplexChains::SimplexChains(std::span<const Simplices> groups, std::size_t vertices, Team& team)
    : cells_(count_rows(groups, vertices)) {
  const auto read = [&](std::size_t begin, std::size_t end, auto&& chain) {
    unsigned largest = 1;
    for_each_row(groups, vertices, begin, end,
                 [&, cells = cells_.data()](std::size_t c, Corners ids) {
                   const unsigned size = drop_repeats(ids, kNone);
                   cells[c].ids = ids;
                   for (unsigned i = 0; i < 4; ++i) {
                     if (i == size) break;
                     cells[c].next[i] = chain(4 * c + i, ids[i]);
                   }
                   largest = std::max(largest, size);
                 });
    return largest;
  };
  make_chains(
      *this, cells_.size(), vertices, team, read,
      [&](Corner corner) -> Corner& { return cells_[corner / 4].next[corner % 4]; },
      [&](Corner corner) { return cells_[corner / 4].ids[corner % 4]; });
}

std::size_t CellChains::count_cells(std::span<const Simplices> groups) {
  std::size_t count = 0;
  for (const Simplices& group : groups) count += cell_count(group);
  return count;
}

CellChains::CellChains(std::span<const Simplices> groups, std::size_t vertices, const Runs& runs,
                       Team& team)
    : groups_(groups), vertices_(vertices), next_(kWidth * count_cells(groups)) {
  for (const Simplices& group : groups) firsts_.push_back(firsts_.back() + cell_count(group));
  for (const Cut::Places places :
       {Cut::Places{0, 0, 0, 0}, {0, 1, 1, 1}, {0, 1, 2, 2}, {0, 1, 2, 3}})
    simplex_cuts_.emplace_back(places[3] + 1u, std::vector{places});

  const auto read_cells = [&](std::size_t begin, std::size_t end, auto&& chain) {
    unsigned largest = 1;
    CellIds ids;
    for (std::size_t c = begin, length; c < end; c += length) {
      const Cut& cut = read(c, ids.data());
      length = runs.cells_from(c, std::min<std::size_t>(end - c, 64));
      const auto chain_cell = [&](Vertex shift) {
        for_each_bit(cut.used, [&](unsigned i) {
          const std::size_t corner = kWidth * (c + shift) + i;
          if (runs.starts_run(ids[i] + shift)) next_[corner] = chain(corner, ids[i] + shift);
        });
      };
      if (length == 1) {
        chain_cell(0);
      } else {
        std::uint64_t have_starts = 0;
        for_each_bit(cut.used,
                     [&](unsigned i) { have_starts |= runs.starts_among(ids[i], length); });
        for_each_bit(have_starts, chain_cell);
      }
      largest = std::max(largest, cut.largest);
    }
    return largest;
  };
  make_chains(
      *this, firsts_.back(), vertices, team, read_cells,
      [&](Corner corner) -> Corner& { return next_[corner]; },
      [&](Corner corner) {
        CellIds ids{};
        read(corner / kWidth, ids.data());
        return ids[corner % kWidth];
      });
}

const Cut& CellChains::read_simplex(const Simplices& group, std::size_t c, Vertex* ids) const {
  Corners corners;
  visit_stored_rows(group, vertices_, [&](auto row) { corners = row(c); });
  const unsigned size = drop_repeats(corners, kNone);
  std::copy_n(corners.begin(), size, ids);
  return simplex_cuts_[size - 1];
}

}  // namespace morse_sandwich
