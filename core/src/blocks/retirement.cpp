#include "blocks/retirement.hpp"

#include "support/union_find.hpp"

namespace morse_sandwich {
namespace {

constexpr Ordinal kUnpaired = CriticalCells::kUnpaired, kNegative = CriticalCells::kNegative;

/// Nodes count from 1, the oldest first. Node 0 is no cell, and never dies.
struct Ages {
  std::uint32_t node(Ordinal ordinal) const {
    return ordinal == kNone ? 0 : reversed ? size - ordinal : ordinal + 1;
  }
  Ordinal ordinal(std::uint32_t node) const {
    return node == 0 ? kNone : reversed ? size - node : node - 1;
  }

  Ordinal size;
  bool reversed;
};

}  // namespace

Retirement::Retirement(std::array<Buffer<std::uint8_t>, 4> shared, Buffer<Ends> ends,
                       Buffer<Ends> sides, const Rules& rules, Team& team)
    : rules_(rules),
      team_(team),
      d_(std::size_t(rules.dimension)),
      shared_(std::move(shared)),
      ends_(std::move(ends)),
      sides_(std::move(sides)) {
  for (std::size_t p = 0; p < 4; ++p) killers_[p] = filled(shared_[p].size(), kUnpaired, team);
  pair_on_graph(1, 0, ends_);
  pair_on_graph(d_ - 1, d_, sides_);
  if (d_ == 3 && rules.saddles) find_positive();
}

void Retirement::pair_on_graph(std::size_t arc_dimension, std::size_t node_dimension,
                               Buffer<Ends>& arcs) {
  const Ages ages{Ordinal(shared_[node_dimension].size()), node_dimension > 0};
  UnionFind sets(ages.size + 1);
  Buffer<std::uint8_t> reached(ages.size + 1, 1);
  for (Ordinal ordinal = 0; ordinal < ages.size; ++ordinal)
    reached[ages.node(ordinal)] = shared_[node_dimension][ordinal];
  Pulse pulse(team_);
  const auto arc_at = [&](std::size_t i) {
    return Ordinal(ages.reversed ? arcs.size() - 1 - i : i);
  };
  for (std::size_t i = 0; i < arcs.size(); ++i, pulse()) {
    if (i + 12 < arcs.size())
      for (const Ordinal end : arcs[arc_at(i + 12)]) prefetch(&sets.parents[ages.node(end)]);
    const Ordinal arc = arc_at(i);
    const std::uint32_t a = sets.find(ages.node(arcs[arc][0])),
                        b = sets.find(ages.node(arcs[arc][1]));
    const std::uint32_t young = std::max(a, b), old = std::min(a, b);
    if (young == old) {
      arcs[arc] = {kNone, kNone};
    } else if (shared_[arc_dimension][arc] || reached[young]) {
      reached[young] = reached[old] = true;
      arcs[arc] = {ages.ordinal(young), ages.ordinal(old)};
    } else {
      sets.parents[young] = old;
      const Ordinal birth = ages.reversed ? arc : ages.ordinal(young);
      const Ordinal death = ages.reversed ? ages.ordinal(young) : arc;
      const std::size_t p = std::min(arc_dimension, node_dimension);
      killers_[p][birth] = death;
      killers_[p + 1][death] = kNegative;
    }
  }
}

/// A 2-cell that closes a void of these blocks closes one in the whole grid, and kills nothing.
void Retirement::find_positive() {
  const Ages ages{Ordinal(shared_[3].size()), true};
  UnionFind voids(ages.size + 1);
  positive_.resize(sides_.size());
  for (auto arc = Ordinal(sides_.size()); arc-- > 0;) {
    positive_[arc] = killers_[2][arc] != kUnpaired;
    if (positive_[arc] || sides_[arc][0] == kNone) continue;
    const std::uint32_t a = voids.find(ages.node(sides_[arc][0])),
                        b = voids.find(ages.node(sides_[arc][1]));
    positive_[arc] = a != b;
    voids.unite(a, b);
  }
}

bool Retirement::is_kept(std::size_t p, Ordinal ordinal) const {
  if (killers_[p][ordinal] != kUnpaired) return false;
  if (d_ == 2 || rules_.saddles || p == 0 || p == 3 || shared_[p][ordinal]) return true;
  return (p == 1 ? ends_ : sides_)[ordinal][0] != kNone;
}

Reduced Retirement::finish(const std::function<Cell(std::size_t, Ordinal)>& cell_of) {
  Reduced out;
  BlockSummary& summary = out.summary;
  std::array<Buffer<Ordinal>, 4> places;
  Pulse pulse(team_);
  for (std::size_t p = 0; p <= d_; ++p) {
    places[p].resize(killers_[p].size());
    for (Ordinal ordinal = 0; ordinal < killers_[p].size(); ++ordinal, pulse()) {
      places[p][ordinal] = is_kept(p, ordinal) ? Ordinal(summary.cells[p].size()) : kNone;
      if (places[p][ordinal] != kNone) summary.cells[p].push_back(cell_of(p, ordinal));
      if (killers_[p][ordinal] >= kNegative) continue;
      const std::array pair{cell_of(p, ordinal), cell_of(p + 1, killers_[p][ordinal])};
      if (pair[0].vertex != pair[1].vertex) out.pairs[p].push_back(pair);
    }
  }
  const auto renumber = [&](const Buffer<Ends>& arcs, std::size_t p, std::size_t q,
                            Buffer<Ends>& to) {
    const auto place = [&](Ordinal end) { return end == kNone ? kNone : places[q][end]; };
    for (Ordinal arc = 0; arc < arcs.size(); ++arc)
      if (places[p][arc] != kNone) to.push_back({place(arcs[arc][0]), place(arcs[arc][1])});
  };
  renumber(ends_, 1, 0, summary.ends);
  renumber(sides_, d_ - 1, d_, summary.sides);
  summary.offsets.assign(summary.cells[2].size() + 1, 0);
  for (const Boundary boundary : kept_) {
    summary.offsets[places[2][boundary.triangle()] + 1] = std::ssize(boundary.critical());
    for (const Ordinal edge : boundary.critical()) summary.edges.push_back(places[1][edge]);
  }
  std::partial_sum(summary.offsets.begin(), summary.offsets.end(), summary.offsets.begin());
  return out;
}

}  // namespace morse_sandwich
