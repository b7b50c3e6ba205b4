// The whole method, stage by stage, on any domain (the paper's section 3).
#pragma once

#include "cycles/extract.hpp"
#include "morse_sandwich/sandwich.hpp"
#include "pairing/extremum_saddle.hpp"
#include "pairing/saddle_saddle.hpp"

namespace morse_sandwich {

template <Domain D>
class SandwichOn final : public Sandwich {
 public:
  SandwichOn(D domain, Options options, Team& team)
      : domain_(std::move(domain)), wanted_(options.dimensions) {
    // Stage p pairs p-cells with (p+1)-cells. Infinite classes are what two stages leave over.
    const auto d = std::size_t(domain_.dimension());
    wanted_ &= (2u << d) - 1;
    if (domain_.contractible() && d > 0) wanted_.reset(d);
    Dimensions stages = wanted_;
    if (!domain_.contractible()) stages |= wanted_ >> 1;
    const bool propagation = stages[1] && (d == 3 || (d == 2 && !domain_.has_dual()));
    const bool minima = d > 0 && (stages[0] || propagation);
    const bool maxima = domain_.has_dual() && (stages[d - 1] || propagation);

    auto cells = unsigned(wanted_.to_ulong());
    if (minima) cells |= 0b0011;
    if (propagation) cells |= 0b0110;
    if (maxima) cells |= 3u << (d - 1);
    team.begin("critical cells");
    complex_ = find_critical_cells(domain_, cells, team);
    const auto propagate = [&] {
      team.begin("saddle-saddle pairs");
      SaddleSaddle(domain_, complex_, team).pair();
    };
    if (propagation && !options.sandwich) propagate();
    team.begin("extremum-saddle pairs");
    pair_extrema(domain_, complex_, minima, maxima, team);
    if (propagation && options.sandwich) propagate();
  }

  Pairs pairs(Team& team) const override {
    team.begin("diagram");
    std::vector<Layout> layouts;
    std::size_t rows = 0;
    for (std::size_t p = 0; p < 4; ++p) rows += layouts.emplace_back(layout(p, team)).total();
    Pairs pairs;
    pairs.dimension.resize(rows);
    pairs.birth_vertex.resize(rows);
    pairs.death_vertex.resize(rows);
    pairs.is_finite.resize(rows);
    for (std::size_t p = 0, first = 0; p < 4; first += layouts[p++].total())
      layouts[p].fill(team, [&](std::size_t rank, std::size_t& at) {
        if (!is_reported(p, rank)) return;
        const Rank killer = complex_[p].killer[rank];
        if (p < 3 && rank + 16 < complex_[p].size() &&
            complex_[p].killer[rank + 16] < complex_[p + 1].size())
          prefetch(&complex_[p + 1].vertex[complex_[p].killer[rank + 16]]);
        const bool finite = killer < CriticalCells::kNegative;
        const std::size_t row = first + at++;
        pairs.dimension[row] = std::int8_t(p);
        pairs.birth_vertex[row] = complex_[p].vertex[rank];
        pairs.death_vertex[row] = finite ? complex_[p + 1].vertex[killer] : domain_.last_vertex();
        pairs.is_finite[row] = finite;
      });
    return pairs;
  }

  Cycles cycles(std::span<const std::int64_t> classes, const Metric& metric, bool tighten,
                Team& team) const override {
    const Layout rows = layout(1, team);
    Buffer<Rank> edge_of_class(rows.total());
    rows.fill(team, [&](std::size_t rank, std::size_t& at) {
      if (is_reported(1, rank)) edge_of_class[at++] = Rank(rank);
    });
    std::vector<Rank> births;
    for (const std::int64_t i : classes) births.push_back(edge_of_class.at(std::size_t(i)));
    return extract_cycles(domain_, complex_, births, metric, tighten, team);
  }

  std::size_t nan_count() const override { return domain_.nan_count(); }
  int dimension() const override { return domain_.dimension(); }

 private:
  /// Whether a class is born at this cell and outlives its vertex.
  bool is_reported(std::size_t p, std::size_t rank) const {
    const Rank killer = complex_[p].killer[rank];
    if (killer == CriticalCells::kNegative) return false;
    // In a contractible domain, a cell left over only awaits a stage that was skipped.
    if (killer > CriticalCells::kNegative) return p == 0 || !domain_.contractible();
    return D::kPerfectGradient || complex_[p + 1].vertex[killer] != complex_[p].vertex[rank];
  }

  Layout layout(std::size_t p, Team& team) const {
    return Layout(wanted_[p] ? complex_[p].size() : 0, 1 << 15, team,
                  [&](std::size_t rank) { return is_reported(p, rank); });
  }

  D domain_;
  Dimensions wanted_;
  MorseComplex complex_;
};

}  // namespace morse_sandwich
