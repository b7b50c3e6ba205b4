// A path is a sequence of steps. Two steps that span a 2-cell can be swapped, if the vertex that
// the path would then pass is in the sublevel set. Each new step is swapped backwards as far as it
// can go. If it and the step before it then have a short cut, that replaces both.
#include "grid/straighten.hpp"

#include <cmath>

#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

constexpr unsigned kNowhere = Stencil::kNowhere;

/// What can take the place of step a and then step b, at [a][b].
struct Rules {
  explicit Rules(const Stencil& stencil) {
    const auto is_edge = [&](unsigned k) { return k != kNowhere && stencil.edges >> k & 1; };
    const auto length = [&](unsigned k) { return std::sqrt(moves_of(stencil.steps[k])); };
    for_each_bit(stencil.edges, [&](unsigned a) {
      for_each_bit(stencil.edges, [&](unsigned b) {
        const auto &p = stencil.steps[a], &q = stencil.steps[b];
        const auto rest_after = [&](Stencil::Step r) {
          return stencil.find({p[0] + q[0] - r[0], p[1] + q[1] - r[1], p[2] + q[2] - r[2]});
        };
        auto& cuts = short_cuts[a][b];
        if (b == stencil.opposite(a)) cuts.push_back({kNowhere, kNowhere});
        if (is_edge(rest_after({}))) cuts.push_back({rest_after({}), kNowhere});
        for_each_bit(stencil.edges, [&](unsigned c) {
          const unsigned d = rest_after(stencil.steps[c]);
          if (is_edge(stencil.between[a][c]) && is_edge(d) &&
              length(c) + length(d) < length(a) + length(b) - 1e-9)
            cuts.push_back({c, d});
        });
        if (!cuts.empty() || (a != b && stencil.between[a][b] == kNowhere)) stoppers[b] |= 1u << a;
      });
    });
  }

  static const Rules& of(const Stencil& stencil) {
    static const auto all = [] {
      std::vector<Rules> made;
      for (int i = 0; i < 12; ++i) made.emplace_back(Stencil::of(i % 4, Connectivity(i / 4)));
      return made;
    }();
    return all[std::size_t(4 * int(stencil.connectivity) + stencil.dimension)];
  }

  std::array<std::array<std::vector<std::array<unsigned, 2>>, 26>, 26> short_cuts;
  /// By step, those that it does not commute with.
  std::array<Directions, 26> stoppers{};
};

class Path {
 public:
  Path(const Lattice& lattice, const Field& field, Level level, Team& team)
      : lattice_(lattice),
        field_(field),
        rules_(Rules::of(*lattice.stencil)),
        level_(level),
        pulse_(team) {}

  /// Straightens the path of these steps, whose ends stay. Gives its vertices, less the last.
  void pull(Vertex start, std::vector<unsigned>& steps, Loop& vertices) {
    knots_.assign(1, {lattice_.index(start), kNowhere, 0});
    last_.fill(0), blocked_.fill(0);
    waiting_.assign(steps.rbegin(), steps.rend());
    while (!waiting_.empty()) {
      pulse_();
      const unsigned step = waiting_.back();
      waiting_.pop_back();
      if (step == kNowhere || cut_short(step)) continue;
      knots_.push_back({lattice_.moved(knots_.back().at, step), step, last_[step]});
      last_[step] = std::uint32_t(knots_.size() - 1);
    }
    steps.clear(), vertices.clear();
    for (std::size_t i = 1; i < knots_.size(); ++i) {
      vertices.push_back(lattice_.vertex(knots_[i - 1].at));
      steps.push_back(knots_[i].step);
    }
  }

 private:
  /// A vertex of the path, the step that led to it, and the last knot before it with that step.
  struct Knot {
    Lattice::Index at;
    unsigned step;
    std::uint32_t earlier;
  };

  bool is_free(std::uint32_t knot, unsigned step) const {
    const Vertex v = lattice_.neighbour(knots_[knot].at, step);
    return v != kNone && level_.holds(field_, v) && field_.present(v);
  }

  bool cut_short(unsigned step) {
    std::uint32_t stop = 0;
    for_each_bit(rules_.stoppers[step], [&](unsigned k) { stop = std::max(stop, last_[k]); });
    if (stop == 0) return false;
    const auto end = std::uint32_t(knots_.size() - 1);
    // What blocked this step last time mostly still does, which spares a search of a long stretch.
    std::uint32_t& knot = blocked_[step];
    if (knot >= stop && knot < end && !is_free(knot, step)) return false;

    const auto& cuts = rules_.short_cuts[knots_[stop].step][step];
    const auto cut = std::ranges::find_if(
        cuts, [&](auto steps) { return steps[1] == kNowhere || is_free(stop - 1, steps[0]); });
    if (cut == cuts.end()) return false;
    for (knot = stop; knot < end; ++knot)
      if (!is_free(knot, step)) return false;

    for (; knots_.size() > stop; knots_.pop_back()) {
      last_[knots_.back().step] = knots_.back().earlier;
      waiting_.push_back(knots_.back().step);
    }
    waiting_.back() = (*cut)[1];
    waiting_.push_back((*cut)[0]);
    return true;
  }

  const Lattice& lattice_;
  const Field& field_;
  const Rules& rules_;
  Level level_;
  Pulse pulse_;
  std::vector<Knot> knots_;
  /// The steps still to be taken, with the next one last.
  std::vector<unsigned> waiting_;
  /// By step: the last knot that it led to, and one from which it could not be taken.
  std::array<std::uint32_t, 26> last_, blocked_;
};

}  // namespace

Loop straighten(const Loop& loop, const Lattice& lattice, const Field& field, Level level,
                Team& team) {
  std::vector<unsigned> steps;
  Lattice::Index at = lattice.index(loop[0]);
  for_each_edge(loop, [&](Vertex a, Vertex b) {
    unsigned k = 0;
    while ((!lattice.any_periodic && a + lattice.offsets[k] != b) || lattice.neighbour(at, k) != b)
      ++k;
    steps.push_back(k);
    at = lattice.moved(at, k);
  });
  Path path(lattice, field, level, team);
  Loop taut = loop;
  // The place where the loop is cut stays put, so each pass cuts it opposite the last.
  for (std::size_t pass = 0; !taut.empty(); ++pass) {
    const std::size_t before = taut.size();
    std::ranges::rotate(steps, steps.begin() + std::ssize(steps) / 2);
    path.pull(taut[before / 2], steps, taut);
    if (pass > 0 && 100 * (before - taut.size()) < before) break;
  }
  return taut;
}

}  // namespace morse_sandwich
