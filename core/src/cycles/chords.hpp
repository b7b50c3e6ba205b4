// This file shortens a loop that goes round several holes, by cutting across it with a chord.
// Tightening can't do that, as it never pulls a loop over a hole.
#pragma once

#include <queue>
#include <utility>

#include "cycles/loops.hpp"
#include "pairing/domain.hpp"
#include "support/hull.hpp"

namespace morse_sandwich {

/// A chord is a path in the sublevel set between two vertices of the loop. It splits the loop in
/// two halves, and the caller drops a half that bounds.
///
/// Shortest paths grow from all the loop's vertices at once, within its hull. A chord is where
/// those from two distant vertices meet.
template <WholeStars Stars>
class Chords {
 public:
  Chords(const Stars& stars, const Field& field, const Metric& metric, Team& team)
      : stars_(stars), field_(field), metric_(metric), pulse_(team) {}

  /// The loop is borrowed. The hull also holds `death`, if that is a vertex.
  void start(const Loop& loop, Level level, Vertex death, Hull::Shape shape) {
    number_.clear(), visits_.clear(), meetings_.clear(), tried_.clear(), queue_ = {};
    loop_ = loop, level_ = level, size_ = std::uint32_t(loop.size());
    if (size_ < 2 * kFewestEdges) return;
    arcs_.assign(1, 0);
    std::vector<Vector> places{Vector{}};
    for_each_edge(loop, [&](Vertex a, Vertex b) {
      const std::uint32_t i = number_(a);
      visits_.push_back({metric_.position(a), places.back(), 0, kNone, i, false});
      places.push_back(places.back() + metric_.step(metric_.position(a), metric_.position(b)));
      arcs_.push_back(arcs_.back() + metric_.length(a, b));
    });
    Vector twice_area{};
    for (std::uint32_t i = 0; i < size_; ++i)
      twice_area = twice_area + cross(places[i], places[i + 1]);
    // The staircase of a circle encloses from 0.03 to 0.08 times the square of its length.
    is_suspect_ = norm(twice_area) / 2 < 0.025 * arcs_.back() * arcs_.back();
    if (death != kNone)
      places.push_back(metric_.step(visits_[0].position, metric_.position(death)));
    depth_ = arcs_.back() / size_;
    hull_ = Hull(places, depth_, shape);
    for (std::uint32_t i = 0; std::isfinite(depth_) && i < size_; ++i) queue_.emplace(0, i);
  }

  /// Calls `on_chord(shorter, longer)` with the halves of some distinct chords, and is told whether
  /// the chord goes round a hole. Each call searches twice as far as the last, as most chords are
  /// short. It is false once there are no more.
  template <class OnChord>
  bool next(OnChord&& on_chord) {
    const std::size_t most_tries = kMostTries + size_ / 4;
    if (queue_.empty() || is_spent() || !(4 * depth_ < arcs_.back()) || tried_.size() >= most_tries)
      return false;
    depth_ = std::min(2 * depth_, arcs_.back() / 4);
    search();
    std::ranges::stable_sort(meetings_, {}, &Meeting::share);
    for (const Meeting& meeting : meetings_) {
      const auto is_alike = [&](const Meeting& other) { return are_alike(meeting, other); };
      if (tried_.size() >= most_tries || std::ranges::any_of(tried_, is_alike)) continue;
      tried_.push_back(meeting);
      const bool is_forward = 2 * ((meeting.from + size_ - meeting.to) % size_) < size_;
      is_suspect_ |= on_chord(half(meeting, is_forward), half(meeting, !is_forward));
    }
    meetings_.clear();
    return true;
  }

 private:
  static constexpr std::uint32_t kFewestEdges = 4, kMostTries = 24;
  /// A chord that is longer than the arc that it skips can still close the wanted hole.
  static constexpr double kLongestShare = 1.3;

  struct Visit {
    Metric::Point position;
    /// From the loop's first vertex, without any jump at a periodic seam.
    Vector place;
    double distance;
    std::uint32_t previous, source;
    bool is_settled;
  };
  struct Meeting {
    /// The chord's length over that of the shorter arc between its ends.
    double share;
    /// The two visits that meet, and their sources.
    std::uint32_t first, second, from, to;
  };

  /// A hull that is mostly solid would cost its volume to search. So the search goes far only if
  /// the loop is far from round, or a chord has gone round some other hole.
  bool is_spent() const { return visits_.size() > std::size_t{size_} * (is_suspect_ ? 512 : 48); }

  /// The number of edges between two places in the loop, the shorter way round.
  std::uint32_t span(std::uint32_t a, std::uint32_t b) const {
    const std::uint32_t apart = std::max(a, b) - std::min(a, b);
    return std::min(apart, size_ - apart);
  }

  bool are_alike(const Meeting& one, const Meeting& other) const {
    const auto reach = std::max(kFewestEdges / 2, span(other.from, other.to) / 4);
    const auto is_near = [&](std::uint32_t a, std::uint32_t b) { return span(a, b) <= reach; };
    return (is_near(one.from, other.from) && is_near(one.to, other.to)) ||
           (is_near(one.from, other.to) && is_near(one.to, other.from));
  }

  void search() {
    while (!queue_.empty() && queue_.top().first < depth_ && !is_spent()) {
      const std::uint32_t i = queue_.top().second;
      queue_.pop();
      if (std::exchange(visits_[i].is_settled, true)) continue;
      const Visit here = visits_[i];
      stars_.neighbours(number_.keys()[i], [&](Vertex u) {
        pulse_();
        if (!level_.holds(field_, u)) return;
        const std::uint32_t j = number_(u);
        if (j == visits_.size()) {
          const Metric::Point position = metric_.position(u);
          const Vector place = here.place + metric_.step(here.position, position);
          visits_.push_back({position, place, INFINITY, kNone, kNone, !hull_.holds(place)});
        }
        Visit& there = visits_[j];
        if (there.is_settled &&
            (there.source == kNone || span(here.source, there.source) < kFewestEdges))
          return;
        const double distance = here.distance + metric_.length(here.position, there.position);
        if (there.is_settled) {
          meet(i, j, distance + there.distance);
        } else if (distance < there.distance) {
          there.distance = distance, there.previous = i, there.source = here.source;
          queue_.emplace(distance, j);
        }
      });
    }
  }

  void meet(std::uint32_t first, std::uint32_t second, double chord) {
    const std::uint32_t from = visits_[first].source, to = visits_[second].source;
    const double whole = arcs_.back(), arc = std::abs(arcs_[from] - arcs_[to]);
    const double shorter = std::min(arc, whole - arc);
    if (chord < kLongestShare * shorter && chord + shorter < 0.95 * whole)
      meetings_.push_back({chord / shorter, first, second, from, to});
  }

  /// The chord, and then the loop from the chord's end to its start.
  Loop half(const Meeting& meeting, bool is_forward) const {
    Loop path;
    for (const std::uint32_t end : {meeting.first, meeting.second}) {
      std::ranges::reverse(path);
      for (auto i = end; visits_[i].previous != kNone; i = visits_[i].previous)
        path.push_back(number_.keys()[i]);
    }
    for (auto i = meeting.to; i != meeting.from; i = (i + (is_forward ? 1 : size_ - 1)) % size_)
      path.push_back(loop_[i]);
    path.push_back(loop_[meeting.from]);
    return path;
  }

  const Stars& stars_;
  const Field& field_;
  const Metric& metric_;
  Pulse pulse_;

  std::span<const Vertex> loop_;
  std::uint32_t size_ = 0;
  /// The length of the loop up to each of its vertices, and then the whole.
  std::vector<double> arcs_;
  Level level_;
  Hull hull_;
  double depth_ = 0;
  bool is_suspect_ = false;
  /// The loop's vertices have the first numbers, and are the sources.
  Numbering<Vertex> number_;
  std::vector<Visit> visits_;
  using Candidate = std::pair<double, std::uint32_t>;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
  std::vector<Meeting> meetings_, tried_;
};

}  // namespace morse_sandwich
