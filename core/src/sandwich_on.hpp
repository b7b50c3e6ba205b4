// SandwichOn holds a finished pairing on any domain, and gives its rows, cycles, membranes and
// skeleton.
#pragma once

#include "cycles/extract.hpp"
#include "features/skeleton.hpp"
#include "membranes/extract.hpp"
#include "morse_sandwich/sandwich.hpp"
#include "pairing/stages.hpp"
#include "support/values_changed.hpp"

namespace morse_sandwich {

template <Domain D>
class SandwichOn final : public Sandwich {
 public:
  SandwichOn(D domain, Dimensions reported, CriticalCellsByDimension critical)
      : domain_(std::move(domain)), reported_(reported), critical_(std::move(critical)) {}

  Pairs pairs(Team& team) const override {
    team.begin("diagram");
    std::array<Buffer<Ordinal>, 4> born;
    std::size_t rows = 0;
    for (std::size_t p = 0; p < 4; ++p) rows += (born[p] = birth_cells(p, team)).size();
    Pairs pairs;
    pairs.dimension.resize(rows);
    pairs.birth_vertex.resize(rows);
    pairs.death_vertex.resize(rows);
    pairs.is_finite.resize(rows);
    for (std::size_t p = 0, first = 0; p < 4; first += born[p++].size())
      team.each(born[p].size(), [&, cells = std::span(born[p])](std::size_t i) {
        const Ordinal killer = critical_[p].killer[cells[i]];
        if (p < 3 && i + 16 < cells.size())
          if (const Ordinal later = critical_[p].killer[cells[i + 16]];
              later < critical_[p + 1].size())
            prefetch(&critical_[p + 1].vertex[later]);
        const bool finite = killer < CriticalCells::kNegative;
        const std::size_t row = first + i;
        pairs.dimension[row] = std::int8_t(p);
        pairs.birth_vertex[row] = critical_[p].vertex[cells[i]];
        pairs.death_vertex[row] = finite ? critical_[p + 1].vertex[killer] : domain_.last_vertex();
        pairs.is_finite[row] = finite;
      });
    return pairs;
  }

  Cycles cycles(const CycleRequest& request, const Metric& metric, Team& team) const override {
    return with_values_unchanged([&] {
      return extract_cycles(domain_, critical_, birth_edges(request.classes, team), request, metric,
                            team);
    });
  }

  Membranes membranes(const MembraneRequest& request, const Metric& metric,
                      Team& team) const override {
    return with_values_unchanged([&] {
      return extract_membranes(domain_, critical_, birth_edges(request.classes, team), request,
                               metric, team);
    });
  }

  Skeleton skeleton(const SkeletonRequest& request, const Metric& metric,
                    Team& team) const override {
    team.begin("skeleton");
    Skeleton found =
        Separatrices(domain_, critical_, request, birth_edges(request.loops, team), metric, team)
            .skeleton();
    if (!metric.points.empty() && !found.vertices.empty())
      found.shortest_edges = shortest_edges(
          domain_.stars(team), found.vertices.size(),
          [&](std::size_t i) { return found.vertices[i]; }, metric, team);
    return found;
  }

  std::size_t nan_count() const override { return domain_.nan_count(); }
  int dimension() const override { return domain_.dimension(); }
  bool was_paired_in_reverse() const override { return critical_[1].were_paired_in_reverse; }

 private:
  template <class Work>
  auto with_values_unchanged(Work&& work) const {
    try {
      return work();
    } catch (const BrokenInvariant&) {
      if (order_is_unchanged(domain_, critical_)) throw;
      throw_values_changed();
    }
  }

  std::vector<Ordinal> birth_edges(std::span<const std::int64_t> classes, Team& team) const {
    const Buffer<Ordinal> edge_of_class = birth_cells(1, team);
    std::vector<Ordinal> births;
    for (const std::int64_t i : classes) births.push_back(edge_of_class.at(std::size_t(i)));
    return births;
  }

  /// The cell of each row of dimension p. In a grid, those of one vertex go by their deaths, so
  /// that the order does not depend on the gradient, and is the same in blocks.
  Buffer<Ordinal> birth_cells(std::size_t p, Team& team) const {
    const CriticalCells& cells = critical_[p];
    const std::size_t count = reported_[p] ? cells.size() : 0;
    const Packing rows(count, team.grain(count), team,
                       [&](std::size_t ordinal) { return is_reported(p, ordinal); });
    Buffer<Ordinal> born(rows.total());
    const auto is_early = [&](Ordinal a, Ordinal b) {
      return (cells.vertex[a] == cells.vertex[b]) & (cells.killer[a] < cells.killer[b]);
    };
    // Sinks each row from `row` on, but not below `first`.
    const auto sort_rows = [&](std::size_t first, std::size_t row, std::size_t stop) {
      for (; D::kRowsByDeath && row < stop; ++row)
        for (std::size_t i = row; i > first && is_early(born[i], born[i - 1]); --i)
          std::swap(born[i], born[i - 1]);
    };
    rows.fill_slices(
        team, [&](std::size_t ordinal, std::size_t, std::size_t first, std::size_t size) {
          for (std::size_t at = first; at < first + size; at += is_reported(p, ordinal++))
            born[at] = Ordinal(ordinal);
          sort_rows(first, first, first + size);
        });
    // The rows of one vertex may lie in two slices.
    for (const std::size_t first : rows.starts())
      for (std::size_t row = first;
           row < born.size() && cells.vertex[born[row]] == cells.vertex[born[first]]; ++row)
        sort_rows(0, row, row + 1);
    return born;
  }

  /// Whether a class is born at this cell and outlives its vertex.
  bool is_reported(std::size_t p, std::size_t ordinal) const {
    const Ordinal killer = critical_[p].killer[ordinal];
    // In a contractible domain, a cell left over only awaits a stage that was skipped.
    if (killer > CriticalCells::kNegative) return p == 0 || !domain_.contractible();
    return killer != CriticalCells::kNegative &&
           (D::kNoPairsWithinStars ||
            critical_[p + 1].vertex[killer] != critical_[p].vertex[ordinal]);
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
