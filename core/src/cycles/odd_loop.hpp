// This file searches a sublevel set for a short loop that crosses a given cocycle an odd number of
// times. We call such a loop odd.
//
// Every odd loop that would be a real gain passes through one of the sources. At first those are
// the ends of the cocycle's edges. Two steps take turns until no source is left:
//
// - A shortest-path tree from one source gives the shortest odd walk through it. The walk through
//   a vertex at distance d is at most 2 d shorter, so the tree rules out a ball of sources.
// - A forest from all the sources finds where the paths of different parity meet. Every odd loop
//   passes there too, so the meetings whose paths are short enough become the new sources. They lie
//   on a straighter line than the old ones. Where many loops are equally short, as round a tube,
//   that rules them all out in a few steps.
#pragma once

#include <queue>
#include <utility>

#include "cycles/invariant.hpp"
#include "cycles/loops.hpp"

namespace morse_sandwich {

/// The search may miss the shortest loop by this factor, and rounding it off may cost as much
/// again.
inline constexpr double kBasisSlack = 1.048;

template <WholeStars Stars>
class OddLoopSearch {
 public:
  OddLoopSearch(std::span<const std::uint64_t> cocycle, const Stars& stars, const Field& field,
                Level level, const Metric& metric, Team& team)
      : stars_(stars), field_(field), level_(level), metric_(metric), pulse_(team) {
    for (const std::uint64_t edge : cocycle) {
      const auto a = Vertex(edge >> 32), b = Vertex(edge);
      if (level.holds(field, a) && level.holds(field, b)) crossed_(edge), visit(a);
    }
    crossed_ends_ = std::uint32_t(visits_.size());
    for (std::uint32_t i = crossed_ends_; i-- > 0;) sources_.push_back(i);
  }

  Loop shortest() {
    // The trees alone would end the search. Each turn has more of them, so in the end they do.
    for (std::size_t trees = 1; !sources_.empty(); trees += 1 + trees / 2) {
      for (std::size_t i = 0; i < trees && !sources_.empty(); ++i) {
        grow_tree(sources_.back());
        std::erase_if(sources_, [&](std::uint32_t source) { return is_ruled_out(source); });
      }
      if (std::isfinite(least_)) grow_forest();
    }
    require(!best_.empty(), "an infinite class has a loop");
    return best_;
  }

 private:
  struct Visit {
    Metric::Point position;
    /// No odd walk through the vertex is shorter than this.
    double bound = 0;
    /// The rest holds only in the search of this number.
    std::uint32_t search = 0;
    double distance = 0;
    /// `root` is a place in the list of the search's sources.
    std::uint32_t previous = kNone, root = kNone;
    bool is_odd = false, is_settled = false;
  };

  std::uint32_t visit(Vertex v) {
    const std::uint32_t i = number_(v);
    if (i == visits_.size()) visits_.push_back({metric_.position(v)});
    return i;
  }

  bool is_ruled_out(std::uint32_t i) const { return !(visits_[i].bound * kBasisSlack < least_); }

  /// Grows shortest paths for as long as twice their length is less than `limit`, which may fall
  /// meanwhile. It calls `on_meeting(i, j, is_odd, length)` for the walk that each edge closes.
  template <class OnMeeting>
  void spread(std::span<const std::uint32_t> roots, const double& limit, OnMeeting&& on_meeting) {
    using Candidate = std::pair<double, std::uint32_t>;
    std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue;
    const auto reach = [&](std::uint32_t i, double distance, std::uint32_t previous,
                           std::uint32_t root, bool is_odd) {
      Visit& it = visits_[i];
      it = {it.position, it.bound, search_, distance, previous, root, is_odd, false};
      queue.emplace(distance, i);
    };
    ++search_, settled_.clear();
    for (std::uint32_t root = 0; root < roots.size(); ++root)
      reach(roots[root], 0, kNone, root, false);
    while (!queue.empty() && 2 * queue.top().first < limit) {
      const std::uint32_t i = queue.top().second;
      queue.pop();
      if (std::exchange(visits_[i].is_settled, true)) continue;
      settled_.push_back(i);
      const Vertex v = number_.keys()[i];
      const Visit here = visits_[i];
      stars_.neighbours(v, [&](Vertex u) {
        pulse_();
        if (!level_.holds(field_, u)) return;
        const std::uint32_t j = visit(u);
        const Visit& there = visits_[j];
        const bool crosses =
            (v < u ? i : j) < crossed_ends_ && crossed_.find(key_of(v, u)) != kNone;
        // A point that is not finite must not cut the graph.
        const double step = metric_.length(here.position, there.position);
        const double distance = here.distance + (std::isfinite(step) ? step : 0);
        const bool is_odd = here.is_odd != crosses;
        if (there.search == search_ && there.is_settled)
          on_meeting(i, j, is_odd != there.is_odd, distance + there.distance);
        else if (there.search != search_ || distance < there.distance)
          reach(j, distance, i, here.root, is_odd);
      });
    }
  }

  void grow_tree(std::uint32_t source) {
    // A walk of twice the best length is no use in itself, but it rules out a wide ball of sources.
    double walk = 2 * least_;
    std::array<std::uint32_t, 2> closing{kNone, kNone};
    spread({&source, 1}, walk, [&](std::uint32_t i, std::uint32_t j, bool is_odd, double length) {
      if (is_odd && length < walk) walk = length, closing = {i, j};
    });
    for (const std::uint32_t i : settled_)
      visits_[i].bound = std::max(visits_[i].bound, walk - 2 * visits_[i].distance);
    visits_[source].bound = INFINITY;
    if (closing[0] != kNone) close_loop(closing[0], closing[1], walk);
  }

  /// Any choice of a parity for each source would do. When two trees first meet, theirs are chosen
  /// to agree there, which leaves the fewest odd meetings nearby.
  void grow_forest() {
    struct Join {
      std::uint32_t parent;
      bool is_odd;
    };
    std::vector<Join> joins;
    for (std::uint32_t root = 0; root < sources_.size(); ++root) joins.push_back({root, false});
    const auto find = [&](std::uint32_t root) {
      bool is_odd = false;
      for (; joins[root].parent != root; root = joins[root].parent) {
        const Join above = joins[joins[root].parent];
        joins[root] = {above.parent, joins[root].is_odd != above.is_odd};
        is_odd ^= joins[root].is_odd;
      }
      return Join{root, is_odd};
    };
    const double limit = least_ / kBasisSlack;
    std::vector<std::pair<double, std::uint32_t>> meetings;
    spread(sources_, limit, [&](std::uint32_t i, std::uint32_t j, bool is_odd, double length) {
      const Join one = find(visits_[i].root), other = find(visits_[j].root);
      is_odd ^= one.is_odd != other.is_odd;
      if (one.parent != other.parent)
        joins[one.parent] = {other.parent, is_odd};
      else if (is_odd && length < limit && !is_ruled_out(i) && !is_ruled_out(j))
        meetings.emplace_back(length, i);
    });
    std::ranges::sort(meetings);
    sources_.clear();
    for (const auto& meeting : meetings)
      if (std::exchange(visits_[meeting.second].is_settled, false))
        sources_.push_back(meeting.second);
    std::ranges::reverse(sources_);
  }

  /// Takes the loop that this edge closes in the tree, if it is the best so far.
  void close_loop(std::uint32_t a, std::uint32_t b, double walk) {
    const auto to_source = [&](std::uint32_t i) {
      std::vector<std::uint32_t> path;
      for (; i != kNone; i = visits_[i].previous) path.push_back(i);
      return path;
    };
    std::vector<std::uint32_t> out = to_source(a), back = to_source(b);
    std::uint32_t fork = kNone;
    for (; !out.empty() && !back.empty() && out.back() == back.back(); back.pop_back())
      fork = out.back(), out.pop_back();
    if (!(walk - 2 * visits_[fork].distance < least_)) return;
    least_ = walk - 2 * visits_[fork].distance;
    out.push_back(fork);
    out.insert(out.end(), back.rbegin(), back.rend());
    best_.clear();
    for (const std::uint32_t i : out) best_.push_back(number_.keys()[i]);
  }

  const Stars& stars_;
  const Field& field_;
  Level level_;
  const Metric& metric_;
  Pulse pulse_;
  Numbering<std::uint64_t> crossed_;
  /// The first numbers go to the crossed edges' ends that have the lower id.
  Numbering<Vertex> number_;
  std::uint32_t crossed_ends_ = 0, search_ = 0;
  std::vector<Visit> visits_;
  /// The last source is the most promising.
  std::vector<std::uint32_t> sources_, settled_;
  double least_ = INFINITY;
  Loop best_;
};

}  // namespace morse_sandwich
