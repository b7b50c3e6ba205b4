// This file merges the summaries of blocks, by joining them along the cells that they share.
#include <stdexcept>

#include "blocks/retirement.hpp"

namespace morse_sandwich {
namespace {

void expect(bool holds) {
  if (!holds)
    throw std::invalid_argument("the summaries of the blocks are damaged, or do not fit together");
}

auto time_of(const Cell& cell, const Rules& rules) {
  const std::uint64_t key =
      cell.removed ? 0 : Field{&cell.value, rules.type, 1, rules.superlevel}.key(0);
  return std::tuple(bool(cell.removed) != rules.removed_first, key,
                    rules.superlevel ? ~cell.vertex : cell.vertex, cell.name);
}

/// Merges the cells of one dimension. `places` gets where each summary's have gone.
Buffer<Cell> glue(std::span<const BlockSummary> parts, std::size_t p, const Rules& rules,
                  std::vector<Buffer<Ordinal>>& places, Team& team) {
  Buffer<Cell> cells;
  places.resize(parts.size());
  std::vector<decltype(time_of({}, rules))> heads(parts.size());
  const auto has_more = [&](std::size_t i) { return places[i].size() < parts[i].cells[p].size(); };
  const auto head = [&](std::size_t i) -> const Cell& {
    return parts[i].cells[p][places[i].size()];
  };
  for (std::size_t i = 0; i < parts.size(); ++i)
    if (has_more(i)) heads[i] = time_of(head(i), rules);
  Pulse pulse(team);
  for (decltype(heads)::value_type previous;; pulse()) {
    std::size_t next = parts.size();
    for (std::size_t i = 0; i < parts.size(); ++i)
      if (has_more(i) && (next == parts.size() || heads[i] < heads[next])) next = i;
    if (next == parts.size()) return cells;
    if (!cells.empty() && heads[next] == previous)
      cells.back().merged = std::uint8_t(cells.back().merged + head(next).merged);
    else
      cells.push_back(head(next));
    expect(cells.back().merged <= cells.back().holders && cells.size() <= kMaxCriticalCells);
    previous = heads[next];
    places[next].push_back(Ordinal(cells.size() - 1));
    if (has_more(next)) expect(previous < (heads[next] = time_of(head(next), rules)));
  }
}

/// The same for a mesh. Its summaries are small beside its pieces, so it simply sorts them.
Buffer<MeshCell> glue(std::span<const PieceSummary> parts, std::size_t p, const Rules& rules,
                      std::vector<Buffer<Ordinal>>& places, Team& team) {
  struct Entry {
    std::pair<std::uint64_t, std::int64_t> time;
    const MeshCell* cell;
    Ordinal* place;
  };
  const auto is_before = [](const Entry& a, const Entry& b) {
    return a.time != b.time ? a.time < b.time : a.cell->name < b.cell->name;
  };
  Buffer<Entry> entries;
  places.resize(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    places[i].resize(parts[i].cells[p].size());
    for (std::size_t c = 0; c < places[i].size(); ++c) {
      const MeshCell& cell = parts[i].cells[p][c];
      const std::uint64_t key = Field{&cell.value, rules.type, 1, rules.superlevel}.key(0);
      entries.push_back(
          {{key, rules.superlevel ? ~cell.vertex : cell.vertex}, &cell, &places[i][c]});
    }
  }
  expect(entries.size() <= kMaxCriticalCells);
  std::ranges::stable_sort(entries, is_before);
  team.check();
  Buffer<MeshCell> cells;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i == 0 || is_before(entries[i - 1], entries[i])) cells.push_back(*entries[i].cell);
    *entries[i].place = Ordinal(cells.size() - 1);
  }
  return cells;
}

/// A Propagation with nothing left to propagate.
class SumOfEdges {
 public:
  SumOfEdges(std::size_t edges, Team& team) : edges_(edges), pulse_(team) {}

  void add(Boundary term) {
    pulse_();
    for (const Ordinal edge : term.critical()) edges_.toggle(edge);
  }
  void drop(Ordinal edge) { edges_.toggle(edge); }
  Ordinal pivot() const { return edges_.empty() ? kNone : edges_.max(); }
  Boundary cache(Ordinal triangle) {
    words_.clear();
    edges_.drain(words_);
    return Boundary(triangle, words_, words_.size(), arena_);
  }

 private:
  BitTree edges_;
  Pulse pulse_;
  Arena arena_;
  std::vector<std::uint32_t> words_;
};

Ordinal moved(const Buffer<Ordinal>& places, Ordinal ordinal) {
  expect(ordinal == kNone || ordinal < places.size());
  return ordinal == kNone ? kNone : places[ordinal];
}

template <class C, class IsShared>
ReducedTo<C> merge(std::span<const Remainder<C>> parts, IsShared&& is_shared, const Rules& rules,
                   Team& team) {
  expect(rules.dimension == 2 || rules.dimension == 3);
  const auto d = std::size_t(rules.dimension);
  std::array<Buffer<C>, 4> cells;
  std::array<std::vector<Buffer<Ordinal>>, 4> places;
  std::array<Buffer<std::uint8_t>, 4> shared;
  team.run(d + 1, [&](std::size_t p, unsigned) {
    cells[p] = glue(parts, p, rules, places[p], team);
    for (const C& cell : cells[p]) shared[p].push_back(is_shared(cell));
  });

  Buffer<Retirement::Ends> ends(cells[1].size());
  Retirement::Sides sides{Buffer<Retirement::Ends>(cells[d - 1].size(), {kNone, kNone}), {}};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Remainder<C>& part = parts[i];
    expect(
        part.ends.size() == part.cells[1].size() && part.sides.size() == part.cells[d - 1].size() &&
        part.offsets.size() == part.cells[2].size() + 1 && std::ranges::is_sorted(part.offsets) &&
        part.offsets[0] == 0 && part.offsets.back() == std::ssize(part.edges));
    for (std::size_t e = 0; e < part.ends.size(); ++e)
      ends[places[1][i][e]] = {moved(places[0][i], part.ends[e][0]),
                               moved(places[0][i], part.ends[e][1])};
    // A cell on a cut has one of its sides in each block.
    for (std::size_t c = 0; c < part.sides.size(); ++c)
      for (const Ordinal side : part.sides[c])
        sides.add(places[d - 1][i][c], moved(places[d][i], side));
    for (const auto [c, side] : part.more_sides) {
      expect(c != kNone);
      sides.add(moved(places[d - 1][i], c), moved(places[d][i], side));
    }
  }

  expect(d == 3 || sides.more.empty());
  Retirement retirement(std::move(shared), std::move(ends), std::move(sides), rules, team);
  Arena arena;
  if (d == 3 && rules.saddles) {
    Buffer<Boundary> boundaries = filled(cells[2].size(), Boundary(nullptr), team);
    std::vector<std::uint32_t> words;
    for (std::size_t i = 0; i < parts.size(); ++i)
      for (std::size_t c = 0; c < parts[i].cells[2].size(); ++c, words.clear()) {
        const Ordinal triangle = places[2][i][c];
        if (!retirement.is_needed(triangle)) continue;
        for (auto at = parts[i].offsets[c]; at < parts[i].offsets[c + 1]; ++at) {
          const Ordinal edge = moved(places[1][i], parts[i].edges[std::size_t(at)]);
          expect(edge != kNone && (words.empty() || edge < words.back()));
          if (retirement.killers(1)[edge] == CriticalCells::kUnpaired) words.push_back(edge);
        }
        if (!words.empty()) boundaries[triangle] = Boundary(triangle, words, words.size(), arena);
      }
    SumOfEdges sum(cells[1].size(), team);
    retirement.pair_saddles(boundaries, sum, std::identity{});
  }
  return retirement.finish([&](std::size_t p, Ordinal ordinal) { return cells[p][ordinal]; });
}

}  // namespace

Reduced merge_summaries(std::span<const BlockSummary> parts, const Rules& rules, Team& team) {
  return merge(parts, [](const Cell& cell) { return cell.is_shared(); }, rules, team);
}

ReducedPieces merge_pieces(std::span<const PieceSummary> parts, unsigned level, const Rules& rules,
                           Team& team) {
  return merge(parts, [=](const MeshCell& cell) { return cell.level > level; }, rules, team);
}

}  // namespace morse_sandwich
