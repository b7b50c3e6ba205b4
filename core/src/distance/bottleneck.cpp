// The bottleneck distance is found by bisection on the radius within which two dots may be matched.
//
// At a given radius, a dot needs a partner only if it is further than that from the diagonal. If
// all such dots of the first diagram can be matched, and so can all those of the second, then one
// matching serves both (Mendelsohn and Dulmage, 1958). So the two diagrams are tested in turn.
#include "distance/bottleneck.hpp"

#include "distance/dot_tree.hpp"
#include "morse_sandwich/field.hpp"

namespace morse_sandwich {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

/// A dot's place along the diagonal.
double place_of(Dot dot) { return dot.birth / 2 + dot.death / 2; }

/// Finds partners for the dots of one diagram, the suitors, among those of the other.
class Suitors {
 public:
  Suitors(std::span<const Dot> suitors, std::span<const Dot> partners, Team& team)
      : suitors_(suitors),
        partners_(partners),
        free_(partners),
        unseen_(free_),
        partner_of_(suitors.size(), kNone),
        best_(partner_of_),
        pulse_(team) {}

  /// No radius below this serves the suitors, even if they could share their partners.
  double lower_bound() {
    double low = 0;
    for (std::uint32_t i = 0; i < suitors_.size(); ++i, pulse_())
      if (suitors_[i].to_diagonal() > low) low = std::max(low, way_out(i, low));
    return low;
  }

  /// Bounds on the least radius, from `low` on, within which all the needy suitors have partners.
  Bounds narrow(double low, double ratio) {
    double high = std::max(low, longest_move());
    // The lower bound is often close, so the steps up from it start small and grow.
    for (double step = 0; low * ratio < high;) {
      double radius = std::min(std::max(low * ratio, low + step), low + (high - low) / 2);
      if (radius >= high) radius = low;
      if (serve(radius)) {
        best_ = partner_of_, high = std::max(low, longest_move());
      } else {
        const double before = std::exchange(low, least_way_out());
        step = 4 * std::max(step, low - before);
      }
    }
    return {low, high};
  }

  /// For each suitor, its partner or kNone, in a matching that stays within the upper bound.
  std::span<const std::uint32_t> matching() const { return best_; }

 private:
  double move_of(std::uint32_t suitor) const {
    const std::uint32_t partner = partner_of_[suitor];
    if (partner == kNone) return suitors_[suitor].to_diagonal();
    return suitors_[suitor].to(partners_[partner]);
  }

  double longest_move() const {
    double longest = 0;
    for (std::uint32_t i = 0; i < suitors_.size(); ++i) longest = std::max(longest, move_of(i));
    return longest;
  }

  /// The distance to the diagonal or to the nearest unseen partner; 0 for one within `enough`.
  double way_out(std::uint32_t suitor, double enough) const {
    double nearest = suitors_[suitor].to_diagonal();
    unseen_.search(suitors_[suitor], std::identity(), nearest,
                   [&](std::uint32_t, double length) { nearest = length > enough ? length : 0; });
    return nearest;
  }

  /// The suitors of a failed search outnumber the partners within their reach (Hall's condition).
  /// So the radius must grow until one of them reaches another partner, or the diagonal.
  double least_way_out() {
    unseen_.weigh_all([](std::uint32_t) { return 0.0; });
    for (const std::uint32_t i : searched_)
      if (partner_of_[i] != kNone) unseen_.weigh(partner_of_[i], kNever);
    double least = kNever;
    for (const std::uint32_t i : searched_) least = std::min(least, way_out(i, 0)), pulse_();
    return least;
  }

  /// The partner of the least weight within the radius, or kNone.
  std::uint32_t lightest(const DotTree<double>& among, std::uint32_t suitor, double radius) const {
    std::uint32_t found = kNone;
    double limit = kNever;
    among.search(
        suitors_[suitor], [radius](double length) { return length > radius ? kNever : 0; }, limit,
        [&](std::uint32_t partner, double weight) { found = partner, limit = weight; });
    return found;
  }

  /// Whether all the needy suitors can have partners. It keeps what it can of the last matching.
  bool serve(double radius) {
    std::vector<std::uint32_t> waiting;
    suitor_of_.assign(partners_.size(), kNone);
    for (std::uint32_t i = 0; i < suitors_.size(); ++i) {
      const bool is_needy = suitors_[i].to_diagonal() > radius;
      if (!is_needy || move_of(i) > radius) partner_of_[i] = kNone;
      if (partner_of_[i] != kNone) suitor_of_[partner_of_[i]] = i;
      if (partner_of_[i] == kNone && is_needy) waiting.push_back(i);
    }
    // First, a greedy sweep along the diagonal. It alone matches a diagram with a shifted copy.
    std::ranges::stable_sort(waiting, {}, [&](auto i) { return place_of(suitors_[i]); });
    free_.weigh_all(
        [&](auto j) { return suitor_of_[j] == kNone ? place_of(partners_[j]) : kNever; });
    std::erase_if(waiting, [&](auto i) { return pulse_(), take_free_partner(i, radius); });

    // Then, phases of disjoint augmenting paths (Pothen and Fan, 1990), in alternating directions.
    free_.weigh_all([&](auto j) { return suitor_of_[j] == kNone ? 0 : kNever; });
    for (double direction = 1; !waiting.empty(); direction = -direction) {
      unseen_.weigh_all([&](auto j) { return direction * place_of(partners_[j]); });
      // Only the first search has all the partners to itself, so only its failure is final.
      if (!augment(waiting[0], radius)) return false;
      std::erase_if(waiting, [&](auto i) { return partner_of_[i] != kNone || augment(i, radius); });
      if (direction > 0) std::ranges::reverse(waiting);
    }
    return true;
  }

  bool take_free_partner(std::uint32_t suitor, double radius) {
    const std::uint32_t partner = lightest(free_, suitor, radius);
    if (partner == kNone) return false;
    free_.weigh(partner, kNever);
    partner_of_[suitor] = partner, suitor_of_[partner] = suitor;
    return true;
  }

  /// A depth-first search, in which each suitor on the path wants the partner of the next.
  bool augment(std::uint32_t suitor, double radius) {
    searched_ = path_ = {suitor};
    for (; !path_.empty(); pulse_()) {
      std::uint32_t wanted = lightest(unseen_, path_.back(), radius);
      if (wanted == kNone) {
        path_.pop_back();
        continue;
      }
      // It is taken: a suitor joins the path only if no free partner is within its reach.
      const std::uint32_t rival = suitor_of_[wanted];
      unseen_.weigh(wanted, kNever);
      if (take_free_partner(rival, radius)) {
        unseen_.weigh(partner_of_[rival], kNever);
        for (; !path_.empty(); path_.pop_back())
          suitor_of_[wanted] = path_.back(), std::swap(wanted, partner_of_[path_.back()]);
        return true;
      }
      path_.push_back(rival), searched_.push_back(rival);
    }
    return false;
  }

  std::span<const Dot> suitors_, partners_;
  /// The partners. Those that are taken, or that this phase has seen, weigh kNever.
  DotTree<double> free_, unseen_;
  std::vector<std::uint32_t> partner_of_, best_, suitor_of_, path_, searched_;
  Pulse pulse_;
};

/// The side with the higher lower bound goes first, as that leaves the other little to do.
Bounds narrow_both(Suitors& a, Suitors& b, double ratio) {
  const double low_a = a.lower_bound(), low_b = b.lower_bound();
  const Bounds first = (low_a < low_b ? b : a).narrow(std::max(low_a, low_b), ratio);
  const Bounds second = (low_a < low_b ? a : b).narrow(first.low, ratio);
  return {second.low, std::max(first.high, second.high)};
}

}  // namespace

Bounds bottleneck_bounds(std::span<const Dot> a, std::span<const Dot> b, double ratio, Team& team) {
  team.begin("bottleneck");
  Suitors first(a, b, team), second(b, a, team);
  return narrow_both(first, second, ratio);
}

double bottleneck_distance(std::span<const Dot> a, std::span<const Dot> b, Team& team) {
  return bottleneck_bounds(a, b, 1, team).low;
}

// It starts from the first side's matching. A needy dot of `b` that this leaves out takes its own
// choice, which may leave another out in turn. No dot of `a` ever loses its partner.
Partners bottleneck_matching(std::span<const Dot> a, std::span<const Dot> b, Team& team) {
  team.begin("bottleneck");
  Suitors first(a, b, team), second(b, a, team);
  const double radius = narrow_both(first, second, 1).high;
  Partners partners(a.size(), -1);
  std::vector<bool> is_taken(b.size());
  for (std::uint32_t i = 0; i < a.size(); ++i)
    if (const std::uint32_t j = first.matching()[i]; j != kNone)
      partners[i] = j, is_taken[j] = true;
  for (std::uint32_t j = 0; j < b.size(); ++j)
    for (std::int64_t left = is_taken[j] ? -1 : std::int64_t{j};
         left >= 0 && b[std::size_t(left)].to_diagonal() > radius;)
      std::swap(left, partners[second.matching()[std::size_t(left)]]);
  return partners;
}

}  // namespace morse_sandwich
