// A finished pairing on any domain, and the rows and cycles that are read off it.
#pragma once

#include "cycles/extract.hpp"
#include "morse_sandwich/sandwich.hpp"
#include "pairing/stages.hpp"

namespace morse_sandwich {

template <Domain D>
class SandwichOn final : public Sandwich {
 public:
  SandwichOn(D domain, Dimensions reported, CriticalCellsByDimension critical)
      : domain_(std::move(domain)), reported_(reported), critical_(std::move(critical)) {}

  Pairs pairs(Team& team) const override {
    team.begin("diagram");
    std::vector<Packing> packings;
    std::size_t rows = 0;
    for (std::size_t p = 0; p < 4; ++p) rows += packings.emplace_back(packing(p, team)).total();
    Pairs pairs;
    pairs.dimension.resize(rows);
    pairs.birth_vertex.resize(rows);
    pairs.death_vertex.resize(rows);
    pairs.is_finite.resize(rows);
    for (std::size_t p = 0, first = 0; p < 4; first += packings[p++].total())
      packings[p].fill(team, [&](std::size_t place, std::size_t& at) {
        const std::size_t rank = in_row_order(p, place);
        if (!is_reported(p, rank)) return;
        const Rank killer = critical_[p].killer[rank];
        if (p < 3 && rank + 16 < critical_[p].size() &&
            critical_[p].killer[rank + 16] < critical_[p + 1].size())
          prefetch(&critical_[p + 1].vertex[critical_[p].killer[rank + 16]]);
        const bool finite = killer < CriticalCells::kNegative;
        const std::size_t row = first + at++;
        pairs.dimension[row] = std::int8_t(p);
        pairs.birth_vertex[row] = critical_[p].vertex[rank];
        pairs.death_vertex[row] = finite ? critical_[p + 1].vertex[killer] : domain_.last_vertex();
        pairs.is_finite[row] = finite;
      });
    return pairs;
  }

  Cycles cycles(std::span<const std::int64_t> classes, const Metric& metric, bool tighten,
                Team& team) const override {
    const Packing rows = packing(1, team);
    Buffer<Rank> edge_of_class(rows.total());
    rows.fill(team, [&](std::size_t place, std::size_t& at) {
      if (const std::size_t rank = in_row_order(1, place); is_reported(1, rank))
        edge_of_class[at++] = Rank(rank);
    });
    std::vector<Rank> births;
    for (const std::int64_t i : classes) births.push_back(edge_of_class.at(std::size_t(i)));
    try {
      return extract_cycles(domain_, critical_, births, metric, tighten, team);
    } catch (const BrokenInvariant&) {
      if (order_is_unchanged(domain_, critical_)) throw;
      throw std::invalid_argument("the values changed while their persistence was being computed");
    }
  }

  std::size_t nan_count() const override { return domain_.nan_count(); }
  int dimension() const override { return domain_.dimension(); }

 private:
  /// The cell at some place in the rows. In a grid, those of one vertex go by their deaths, so that
  /// the order does not depend on the gradient, and is the same in blocks.
  std::size_t in_row_order(std::size_t p, std::size_t place) const {
    if (!D::kRowsByDeath) return place;
    const CriticalCells& cells = critical_[p];
    std::size_t first = place, stop = place + 1;
    while (first > 0 && cells.vertex[first - 1] == cells.vertex[place]) --first;
    while (stop < cells.size() && cells.vertex[stop] == cells.vertex[place]) ++stop;
    for (std::size_t rank = first; rank + 1 < stop; ++rank) {
      std::size_t at = first;
      for (std::size_t other = first; other < stop; ++other)
        at += std::pair(cells.killer[other], other) < std::pair(cells.killer[rank], rank);
      if (at == place) return rank;
    }
    return stop - 1;
  }

  /// Whether a class is born at this cell and outlives its vertex.
  bool is_reported(std::size_t p, std::size_t rank) const {
    const Rank killer = critical_[p].killer[rank];
    if (killer == CriticalCells::kNegative) return false;
    // In a contractible domain, a cell left over only awaits a stage that was skipped.
    if (killer > CriticalCells::kNegative) return p == 0 || !domain_.contractible();
    return D::kNoPairsWithinStars || critical_[p + 1].vertex[killer] != critical_[p].vertex[rank];
  }

  Packing packing(std::size_t p, Team& team) const {
    return Packing(reported_[p] ? critical_[p].size() : 0, 1 << 15, team,
                   [&](std::size_t place) { return is_reported(p, in_row_order(p, place)); });
  }

  D domain_;
  Dimensions reported_;
  CriticalCellsByDimension critical_;
};

template <Domain D>
std::unique_ptr<Sandwich> sandwich_on(D domain, Options options, Team& team) {
  const Plan plan(domain, options.dimensions);
  CriticalCellsByDimension critical = pair_critical_cells(domain, plan, options.sandwich, team);
  return std::make_unique<SandwichOn<D>>(std::move(domain), plan.reported, std::move(critical));
}

}  // namespace morse_sandwich
