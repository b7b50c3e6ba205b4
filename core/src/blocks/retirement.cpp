#include "blocks/retirement.hpp"

#include <utility>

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

void Retirement::Sides::add(Ordinal cell, Ordinal side) {
  Ends& both = first_two[cell];
  if (side == kNone || side == both[0] || side == both[1]) return;
  if (both[1] == kNone)
    both[both[0] != kNone] = side;
  else
    more[cell].push_back(side);
}

Retirement::Retirement(std::array<Buffer<std::uint8_t>, 4> shared, Buffer<Ends> ends, Sides sides,
                       const Rules& rules, Team& team)
    : rules_(rules),
      team_(team),
      d_(std::size_t(rules.dimension)),
      shared_(std::move(shared)),
      ends_(std::move(ends)),
      sides_(std::move(sides)) {
  for (std::size_t p = 0; p < 4; ++p) killers_[p] = filled(shared_[p].size(), kUnpaired, team);
  pair_on_graph(1, 0, ends_);
  sides_.more.empty() ? pair_on_graph(d_ - 1, d_, sides_.first_two) : pair_on_hypergraph();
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

/// The same for the triangles, where some have more than two sides. A tetrahedron that retires with
/// one of those stands for a sum of higher tetrahedra.
void Retirement::pair_on_hypergraph() {
  const Ages ages{Ordinal(shared_[3].size()), true};
  UnionFind sets(ages.size + 1);
  std::map<std::uint32_t, std::vector<std::uint32_t>> sums;
  Buffer<std::uint8_t> reached = shared_[3];
  std::vector<std::uint32_t> waiting, nodes;
  const auto add = [&](std::uint32_t node) {
    if ((node = sets.find(node)) == 0) return;
    waiting.push_back(node);
    std::ranges::push_heap(waiting);
  };
  Pulse pulse(team_);
  for (auto arc = Ordinal(sides_.first_two.size()); arc-- > 0;) {
    for (const Ordinal side : std::exchange(sides_.first_two[arc], {kNone, kNone}))
      add(ages.node(side));
    if (auto more = sides_.more.extract(arc)) {
      std::ranges::sort(more.mapped());  // Two pieces may have given the same side.
      for (const Ordinal side :
           std::ranges::subrange(more.mapped().begin(), std::ranges::unique(more.mapped()).begin()))
        add(ages.node(side));
    }
    for (nodes.clear(); !waiting.empty(); pulse()) {
      const std::uint32_t youngest = waiting.front();
      bool is_odd = false;
      for (; !waiting.empty() && waiting.front() == youngest; waiting.pop_back(), is_odd = !is_odd)
        std::ranges::pop_heap(waiting);
      if (const auto sum = sums.find(youngest); is_odd && sum != sums.end())
        std::ranges::for_each(sum->second, add);
      else if (is_odd)
        nodes.push_back(youngest);
    }
    if (nodes.empty()) continue;
    if (shared_[2][arc] || reached[ages.ordinal(nodes[0])]) {
      for (const std::uint32_t node : nodes) {
        reached[ages.ordinal(node)] = true;
        sides_.add(arc, ages.ordinal(node));
      }
      continue;
    }
    if (nodes.size() > 2)
      sums[nodes[0]].assign(nodes.begin() + 1, nodes.end());
    else
      sets.parents[nodes[0]] = nodes.size() == 2 ? nodes[1] : 0;
    killers_[2][arc] = ages.ordinal(nodes[0]);
    killers_[3][ages.ordinal(nodes[0])] = kNegative;
  }
}

void Retirement::need_shared_boundaries() {
  for (std::size_t t = 0; t < positive_.size(); ++t) positive_[t] &= !shared_[2][t];
}

/// A 2-cell that closes a void of these blocks closes one in the whole grid, and kills nothing.
void Retirement::find_positive() {
  const Ages ages{Ordinal(shared_[3].size()), true};
  UnionFind voids(ages.size + 1);
  const Buffer<Ends>& sides = sides_.first_two;
  positive_.resize(sides.size());
  for (auto arc = Ordinal(sides.size()); arc-- > 0;) {
    positive_[arc] = killers_[2][arc] != kUnpaired;
    if (positive_[arc] || sides[arc][0] == kNone) continue;
    const std::uint32_t a = voids.find(ages.node(sides[arc][0])),
                        b = voids.find(ages.node(sides[arc][1]));
    voids.unite(a, b);
    const auto more = sides_.more.find(arc);
    positive_[arc] = a != b && more == sides_.more.end();
    if (more == sides_.more.end()) continue;
    // With all its sides joined to the outside, we may miss a void, but never see a false one.
    voids.unite(a, 0);
    for (const Ordinal side : more->second) voids.unite(ages.node(side), 0);
  }
}

bool Retirement::is_kept(std::size_t p, Ordinal ordinal) const {
  if (killers_[p][ordinal] != kUnpaired) return false;
  if (d_ == 2 || rules_.saddles || p == 0 || p == 3 || shared_[p][ordinal]) return true;
  return (p == 1 ? ends_ : sides_.first_two)[ordinal][0] != kNone;
}

/// Gives the place of each kept cell in the summary, and kNone for any other.
std::array<Buffer<Ordinal>, 4> Retirement::attach_kept_cells(Attachments& summary) const {
  std::array<Buffer<Ordinal>, 4> places;
  std::array<Ordinal, 4> kept{};
  for (std::size_t p = 0; p <= d_; ++p) {
    places[p].resize(killers_[p].size());
    for (Ordinal ordinal = 0; ordinal < killers_[p].size(); ++ordinal)
      places[p][ordinal] = is_kept(p, ordinal) ? kept[p]++ : kNone;
  }
  const auto renumber = [&](const Buffer<Ends>& arcs, std::size_t p, std::size_t q,
                            Buffer<Ends>& to) {
    const auto place = [&](Ordinal end) { return end == kNone ? kNone : places[q][end]; };
    for (Ordinal arc = 0; arc < arcs.size(); ++arc)
      if (places[p][arc] != kNone) to.push_back({place(arcs[arc][0]), place(arcs[arc][1])});
  };
  renumber(ends_, 1, 0, summary.ends);
  renumber(sides_.first_two, d_ - 1, d_, summary.sides);
  for (const auto& [cell, sides] : sides_.more)
    for (const Ordinal side : sides)
      if (places[d_ - 1][cell] != kNone)
        summary.more_sides.push_back({places[d_ - 1][cell], places[d_][side]});
  summary.offsets.assign(kept[2] + std::size_t{1}, 0);
  for (const Boundary boundary : kept_) {
    summary.offsets[places[2][boundary.triangle()] + 1] = std::ssize(boundary.critical());
    for (const Ordinal edge : boundary.critical()) summary.edges.push_back(places[1][edge]);
  }
  std::partial_sum(summary.offsets.begin(), summary.offsets.end(), summary.offsets.begin());
  return places;
}

}  // namespace morse_sandwich
