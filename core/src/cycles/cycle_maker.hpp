// CycleMaker runs the steps that give a class its raw cycle, its short cycle or its ring.
#pragma once

#include <optional>

#include "cycles/chords.hpp"
#include "cycles/handle.hpp"
#include "cycles/round_off.hpp"
#include "cycles/strays.hpp"
#include "cycles/tighten.hpp"

namespace morse_sandwich {

/// One object to a thread. A class is named by the critical edge at which it is born.
template <Walkable D, WholeStars Stars>
class CycleMaker {
 public:
  CycleMaker(const D& domain, const Stars& stars, const CriticalCellsByDimension& critical,
             typename Generators<D>::Cache& cache, const Metric& metric, Team& team)
      : domain_(domain),
        stars_(stars),
        edges_(critical[1]),
        triangles_(critical[2]),
        metric_(metric),
        team_(team),
        generators_(domain, critical, cache, team),
        sleeve_(stars, metric, team),
        chords_(stars, domain.field(), metric, team),
        rounding_(stars, domain.field(), sleeve_, metric, kHasSquares ? 5 : 2) {}

  /// A cycle through the birth vertex. If it is tightened, it keeps its class at birth.
  std::vector<Loop> at_birth(Ordinal edge, bool is_tightened) {
    const Vertex birth = edges_.vertex[edge];
    const Level level = Level::through(domain_.field(), birth);
    std::vector<Loop> loops = first_loops(edge, level, {death_of(edge), birth});
    if (is_tightened) {
      const auto is_early = [&](Vertex v) { return level.holds(domain_.field(), v); };
      const auto later = std::ranges::partition_point(triangles_.vertex, is_early);
      tighten_fully(loops, level, {Ordinal(later - triangles_.vertex.begin()), birth});
    }
    const auto has_birth = [&](const Loop& loop) { return std::ranges::count(loop, birth) > 0; };
    require(std::ranges::any_of(loops, has_birth), "a cycle passes its birth vertex");
    return loops;
  }

  /// The ring of a finite class keeps its death. That of an infinite class may gain classes that
  /// are born earlier, which leaves the rings independent.
  std::vector<Loop> ring(Ordinal edge, Level level, bool is_part) {
    Strays strays{death_of(edge), kNone, is_infinite(edge) ? edge : 0};
    std::vector<Loop> loops;
    if (is_part && !is_infinite(edge) &&
        domain_.critical_count(triangles_.vertex[strays.time], 2) > 1) {
      // Another part may share the vertex's triangles out differently, so only the birth is sure.
      strays.time = triangles_.ordinal({triangles_.vertex[strays.time], 0});
      loops = at_birth(edge, false);
    } else {
      loops = first_loops(edge, level, strays);
    }
    tighten_fully(loops, level, strays);
    for (std::size_t i = 0; i < loops.size();)
      i = cut_short(loops, i, edge, level, strays) ? 0 : i + 1;
    return rounded(std::move(loops), level, strays, INFINITY);
  }

  /// A ring in the class of this loop. Rounding it off may lengthen its edges by `slack`.
  std::vector<Loop> ring_like(const Loop& loop, Level level, double slack) {
    const Strays strays{triangles_.size()};
    std::vector<Loop> loops{loop};
    tighten_fully(loops, level, strays);
    return rounded(std::move(loops), level, strays, slack);
  }

 private:
  static constexpr bool kHasSquares = D::kSidesAcross == 2;
  /// A change by less than this share of a loop's length is no gain and no loss.
  static constexpr double kNeutral = 0.03;

  bool is_infinite(Ordinal edge) const { return edges_.killer[edge] >= triangles_.size(); }
  Ordinal death_of(Ordinal edge) const { return std::min(edges_.killer[edge], triangles_.size()); }

  void drop(std::vector<Loop>& loops, Strays strays) {
    drop_strays(loops, strays, domain_, edges_, metric_, generators_);
  }

  std::vector<Loop> first_loops(Ordinal edge, Level level, Strays strays) {
    if (is_infinite(edge))
      return {shortest_handle(domain_, stars_, edges_.cell(edge), metric_, team_)};
    std::vector<Loop> loops = generators_.loops(edge, level, team_);
    drop(loops, strays);
    return loops;
  }

  void tighten_fully(std::vector<Loop>& loops, Level level, Strays strays) {
    for (bool again = true; again;) {
      const double worthwhile = tighten(loops, level, domain_, sleeve_, metric_, team_);
      drop(loops, strays);
      again = length(loops, metric_) < worthwhile;
    }
  }

  std::vector<Loop> rounded(std::vector<Loop> loops, Level level, Strays strays, double slack) {
    if (rounding_.round_off(loops, level, slack)) drop(loops, strays);
    return loops;
  }

  /// The critical edge at which the loop's class is born, or kNone if the loop is a stray.
  Ordinal birth_of(const Loop& loop, Strays strays) {
    Front front(domain_.field());
    for_each_edge(loop, [&](Vertex a, Vertex b) { front.add(domain_.edge(a, b)); });
    return strays.reduce(front, edges_, generators_);
  }

  /// Whether the order of the ids, more than the field, has chosen the place of a class's death.
  bool dies_on_plateau(Ordinal edge) const {
    const Field& field = domain_.field();
    const Vertex death = triangles_.vertex[death_of(edge)];
    int balance = 0;
    stars_.neighbours(death,
                      [&](Vertex u) { balance += field.key(u) == field.key(death) ? 1 : -1; });
    return balance >= 0;
  }

  /// Adds to the ring of `edge` the strays that chords cut off loop i. True if it is then shorter.
  bool cut_short(std::vector<Loop>& loops, std::size_t i, Ordinal edge, Level level,
                 Strays strays) {
    const double whole = length(loops, metric_), neutral = kNeutral * length(loops[i], metric_);
    std::vector<Loop> ring = loops;
    // Where three chords meet, each may gain nothing alone, while two together do.
    std::optional<Loop> spare;
    const auto try_chord = [&](const Loop& shorter, const Loop& longer) {
      const double now = length(ring, metric_);
      const std::array left{sum_of(ring, shorter), sum_of(ring, longer)};
      const std::array gains{now - length(left[0], metric_), now - length(left[1], metric_)};
      if (!(gains[0] > -neutral || gains[1] > -neutral)) return false;
      // The longer half is a stray only if the shorter is in the loop's own class.
      const Ordinal birth = birth_of(shorter, strays);
      const bool is_longer = birth != kNone;
      if (!(gains[is_longer] > -neutral)) return is_longer;
      if (is_longer && ((loops.size() == 1 && birth != edge) || birth_of(longer, strays) != kNone))
        return true;
      if (gains[is_longer] > neutral) {
        ring = left[is_longer];
      } else if (const auto other = std::exchange(spare, is_longer ? longer : shorter)) {
        std::vector<Loop> both = sum_of(left[is_longer], *other);
        tighten_fully(both, level, strays);
        if (length(both, metric_) < now - neutral) ring = std::move(both);
      }
      return is_longer;
    };

    if (is_infinite(edge))
      chords_.start(loops[i], level, kNone, Hull::kTight);
    else  // On a plateau, the first ring may lie across the box from the class's own window.
      chords_.start(loops[i], level, triangles_.vertex[death_of(edge)],
                    dies_on_plateau(edge) ? Hull::kBox : Hull::kTight);
    while (chords_.next(try_chord))
      if (length(ring, metric_) < whole) {
        loops = std::move(ring);
        drop(loops, strays);
        tighten_fully(loops, level, strays);
        return true;
      }
    return false;
  }

  const D& domain_;
  const Stars& stars_;
  const CriticalCells &edges_, &triangles_;
  const Metric& metric_;
  Team& team_;
  Generators<D> generators_;
  Sleeve<Stars> sleeve_;
  Chords<Stars> chords_;
  Rounding<Stars> rounding_;
};

}  // namespace morse_sandwich
