// The bottleneck distance, by augmenting paths whose longest step is as short as can be.
//
// Within a radius, a dot needs a partner only if it is further than that from the diagonal. If the
// needy dots of each side can have partners, then both sides can at once (Mendelsohn and Dulmage,
// 1958). So the sides are served in turn, and the radius only ever grows.
#include <numeric>
#include <queue>

#include "distance/dot_tree.hpp"
#include "morse_sandwich/field.hpp"

namespace morse_sandwich {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

class Suitors {
 public:
  Suitors(std::span<const Dot> suitors, std::span<const Dot> partners, double radius, Team& team)
      : suitors_(suitors),
        free_(partners),
        unseen_(free_),
        partner_of_(suitors.size(), kNone),
        suitor_of_(partners.size(), kNone),
        seen_from_(partners.size(), kNone),
        radius_(radius),
        pulse_(team) {}

  /// The least radius, from the given one on, within which all that need a partner have one.
  double radius() {
    std::vector<std::uint32_t> order(suitors_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater(), [&](auto i) { return suitors_[i].to_diagonal(); });
    for (const std::uint32_t i : order) {
      if (suitors_[i].to_diagonal() <= radius_) break;
      augment(search(i));
      for (const std::uint32_t partner : seen_)
        unseen_.weigh(partner, 0), seen_from_[partner] = kNone;
      seen_.clear();
    }
    return radius_;
  }

  std::uint32_t partner_of(std::uint32_t suitor) const { return partner_of_[suitor]; }
  std::uint32_t suitor_of(std::uint32_t partner) const { return suitor_of_[partner]; }

 private:
  /// From a suitor to a partner, or with kNone to the diagonal.
  struct Step {
    double length;
    std::uint32_t suitor, partner;

    bool operator<(const Step& other) const { return length > other.length; }
  };

  Step nearest(const DotTree<double>& among, std::uint32_t suitor, double below) const {
    Step step{below, suitor, kNone};
    among.search(suitors_[suitor], std::identity(), step.length,
                 [&](std::uint32_t partner, double length) { step = {length, suitor, partner}; });
    return step;
  }

  /// The last step of a path that ends at a free partner or at the diagonal.
  Step search(std::uint32_t suitor) {
    std::priority_queue<Step> steps;
    const auto look_from = [&](std::uint32_t from) {
      steps.push(nearest(unseen_, from, suitors_[from].to_diagonal()));
    };
    while (true) {
      if (suitors_[suitor].to_diagonal() <= radius_) return {0, suitor, kNone};
      const Step direct = nearest(free_, suitor, std::nextafter(radius_, kNever));
      if (direct.partner != kNone) return direct;
      look_from(suitor);
      Step step = steps.top();
      for (; step.partner != kNone && seen_from_[step.partner] != kNone; step = steps.top())
        steps.pop(), look_from(step.suitor), pulse_();
      radius_ = std::max(radius_, step.length);
      if (step.partner == kNone || suitor_of_[step.partner] == kNone) return step;
      seen_from_[step.partner] = step.suitor;
      seen_.push_back(step.partner);
      unseen_.weigh(step.partner, kNever);
      suitor = suitor_of_[step.partner];
      pulse_();
    }
  }

  void augment(Step last) {
    if (last.partner != kNone) free_.weigh(last.partner, kNever);
    for (std::uint32_t suitor = last.suitor, partner = last.partner;;
         suitor = seen_from_[partner]) {
      if (partner != kNone) suitor_of_[partner] = suitor;
      partner = std::exchange(partner_of_[suitor], partner);
      if (partner == kNone) return pulse_();
    }
  }

  std::span<const Dot> suitors_;
  /// The partners. Those that are taken, or that this search has seen, weigh kNever.
  DotTree<double> free_, unseen_;
  std::vector<std::uint32_t> partner_of_, suitor_of_, seen_from_, seen_;
  double radius_;
  Pulse pulse_;
};

}  // namespace

double bottleneck_distance(std::span<const Dot> a, std::span<const Dot> b, Team& team) {
  team.begin("bottleneck");
  return Suitors(b, a, Suitors(a, b, 0, team).radius(), team).radius();
}

// It starts from the first side's matching. A needy dot of `b` that this leaves out takes its own
// choice, which may leave another out in turn. No dot of `a` ever loses its partner.
Partners bottleneck_matching(std::span<const Dot> a, std::span<const Dot> b, Team& team) {
  team.begin("bottleneck");
  Suitors first(a, b, 0, team);
  Suitors second(b, a, first.radius(), team);
  const double radius = second.radius();
  Partners partners(a.size());
  for (std::uint32_t i = 0; i < a.size(); ++i)
    partners[i] = first.partner_of(i) == kNone ? -1 : std::int64_t{first.partner_of(i)};
  for (std::uint32_t j = 0; j < b.size(); ++j)
    for (std::int64_t left = first.suitor_of(j) == kNone ? std::int64_t{j} : -1;
         left >= 0 && b[std::size_t(left)].to_diagonal() > radius;)
      std::swap(left, partners[second.partner_of(std::uint32_t(left))]);
  return partners;
}

}  // namespace morse_sandwich
