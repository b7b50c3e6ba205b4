// This file computes the Wasserstein distance in memory that is linear in the number of dots.
//
// The transport problem is first solved with only a few arcs for each dot. The dual prices then
// show which missing arcs could lower the cost, and a k-d tree finds those. When there are none,
// the matching is optimal.
//
// Costs are integers, so that rounding can't mislead the solver. They are rescaled to keep their
// precision: the unit is a tiny share of the cheapest matching so far. An arc that costs more than
// that whole matching is of no use, so its cost is capped.
#include <array>
#include <stdexcept>

#include "distance/bottleneck.hpp"
#include "distance/dot_tree.hpp"
#include "distance/transport.hpp"
#include "support/floating_point.hpp"

namespace morse_sandwich {
namespace {

using Cost = Transport::Cost;
using Arc = Transport::Arc;

constexpr double kTolerance = 1e-6;
/// For each dot: the arcs that a round adds, and those that it keeps.
constexpr std::size_t kNewArcs = 6, kOldArcs = 8;
constexpr std::size_t kFewNodes = 200;

/// The diagonal, the distinct dots of one diagram, and those of the other.
struct Nodes {
  Nodes() = default;
  Nodes(std::span<const Dot> a, std::span<const Dot> b) {
    add(a);
    sources = std::uint32_t(dots.size() - 1);
    add(b);
  }

  void add(std::span<const Dot> given) {
    std::vector<Dot> sorted(given.begin(), given.end());
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      if (i == 0 || sorted[i] != sorted[i - 1]) dots.push_back(sorted[i]), masses.push_back(0);
      ++masses.back();
    }
  }

  double length(std::uint32_t u, std::uint32_t v) const {
    return u && v ? dots[u].to(dots[v]) : dots[u + v].to_diagonal();
  }

  std::vector<Dot> dots{1};
  std::vector<std::int64_t> masses{0};
  std::uint32_t sources = 0;
};

class Matching {
 public:
  /// Lengths are in units of the bottleneck's lower bound, so the least cost is 1 or more.
  Matching(const Nodes& nodes, double p, Bounds bottleneck, double mass, Team& team)
      : nodes_(nodes),
        size_(std::uint32_t(nodes.dots.size())),
        p_(p),
        bottleneck_(bottleneck),
        mass_(mass),
        // A price is a sum of fewer costs than there are nodes, and must not overflow.
        cap_(std::ldexp(1.0, 61) / size_),
        transport_(nodes.sources, nodes.masses),
        trees_{DotTree<Cost>(std::span(nodes.dots).subspan(1, nodes.sources)),
               DotTree<Cost>(std::span(nodes.dots).subspan(1 + nodes.sources))},
        team_(team) {
    // Each match is rounded by under 1, and the best matching costs over a quarter of the cap.
    if (4 * mass / cap_ > p * kTolerance)
      throw std::invalid_argument("the diagrams have too many pairs for an exact distance");
    set_bound(std::min(mass * power(bottleneck.high), cost()));
  }

  double solve() {
    if (size_ > kFewNodes) arcs_ = coarse_arcs();
    std::vector<Arc> missing = missing_arcs(true);
    do {
      arcs_.insert(arcs_.end(), missing.begin(), missing.end());
      for (std::uint32_t v = 1; v < size_; ++v)
        arcs_.push_back(transport_.is_source(v) ? arc(v, 0) : arc(0, v));
      transport_.improve(arcs_, team_);
      while (std::max(cost(), 1.0) < bound_ / 2)
        set_bound(cost()), transport_.improve(arcs_, team_);
      drop_idle_arcs();
      missing = missing_arcs(false);
    } while (!missing.empty());
    return bottleneck_.low * std::pow(cost(), 1 / p_);
  }

  /// Once it is solved. Equal dots share a node, and take its partners in their order.
  Partners partners(std::span<const Dot> a, std::span<const Dot> b) const {
    std::vector<std::vector<std::uint32_t>> members(size_);
    const auto enrol = [&](std::span<const Dot> dots, std::size_t first, std::size_t count) {
      const auto own = std::span(nodes_.dots).subspan(first, count);
      for (auto i = std::uint32_t(dots.size()); i-- > 0;)
        members[first +
                std::size_t(std::lower_bound(own.begin(), own.end(), dots[i]) - own.begin())]
            .push_back(i);
    };
    enrol(a, 1, nodes_.sources), enrol(b, 1 + nodes_.sources, size_ - 1 - nodes_.sources);
    Partners found(a.size(), -1);
    for (std::uint32_t v = 1; v < size_; ++v) {
      const auto [from, to] = std::minmax({v, transport_.parent(v)});
      for (std::int64_t left = from ? transport_.flow(v) : 0; left > 0; --left) {
        found[members[from].back()] = members[to].back();
        members[from].pop_back(), members[to].pop_back();
      }
    }
    return found;
  }

 private:
  double power(double length) const {
    const double x = length / bottleneck_.low;
    return p_ == 2 ? x * x : p_ == 1 ? x : std::pow(x, p_);
  }
  Cost price_of(double length) const { return Cost(std::min(power(length) * scale_, cap_)); }
  Arc arc(std::uint32_t from, std::uint32_t to) const {
    return {from, to, price_of(nodes_.length(from, to))};
  }

  /// Of the matching as it is, with no cap and no rounding.
  double cost() const {
    double sum = 0;
    for (std::uint32_t v = 1; v < size_; ++v)
      if (const std::int64_t flow = transport_.flow(v))
        sum += double(flow) * power(nodes_.length(v, transport_.parent(v)));
    return sum;
  }

  void set_bound(double bound) {
    bound_ = std::max(bound, 1.0);
    scale_ = cap_ / (2 * bound_);
    for (Arc& old : arcs_) old = arc(old.from, old.to);
    transport_.set_costs([&](std::uint32_t u, std::uint32_t v) { return arc(u, v).cost; });
  }

  /// A first guess (Merigot, 2011): all arcs between clusters that are matched with one another.
  std::vector<Arc> coarse_arcs() const {
    Nodes coarse;
    std::vector<std::vector<std::uint32_t>> members(1);
    for (std::size_t side = 0; side < 2; ++side) {
      coarse.sources = std::uint32_t(members.size() - 1);
      for (auto& cluster : trees_[side].clusters()) {
        Dot centre{0, 0};
        std::int64_t mass = 0;
        for (std::uint32_t& v : cluster) {
          v += side ? 1 + nodes_.sources : 1;
          mass += nodes_.masses[v];
          const double share = double(nodes_.masses[v]) / double(mass);
          centre.birth += share * (nodes_.dots[v].birth - centre.birth);
          centre.death += share * (nodes_.dots[v].death - centre.death);
        }
        coarse.dots.push_back(centre), coarse.masses.push_back(mass);
        members.push_back(std::move(cluster));
      }
    }
    Matching matching(coarse, p_, bottleneck_, mass_, team_);
    matching.solve();
    std::vector<Arc> arcs;
    for (std::uint32_t c = 1; c < members.size(); ++c)
      for (const std::uint32_t u : members[c])
        for (const std::uint32_t v : members[matching.transport_.parent(c)])
          arcs.push_back(arc(std::min(u, v), std::max(u, v)));
    return arcs;
  }

  /// For each dot, the arcs that pay best; or else those to its nearest dots.
  std::vector<Arc> missing_arcs(bool nearest) {
    const std::array first{1u, 1 + nodes_.sources};
    const auto weight = [&](std::uint32_t v) {
      return nearest ? 0 : transport_.is_source(v) ? -transport_.price(v) : transport_.price(v);
    };
    for (std::size_t side = 0; side < 2; ++side)
      trees_[side].weigh_all([&](std::uint32_t i) { return weight(first[side] + i); });
    std::vector<Arc> found(size_ * kNewArcs, Arc{});
    team_.slices(size_ - 1, 256, [&](std::size_t begin, std::size_t end, unsigned) {
      for (auto v = std::uint32_t(begin + 1); v <= end; ++v) {
        const bool is_source = transport_.is_source(v);
        Arc* const best = &found[v * kNewArcs];
        for (Arc& slot : std::span(best, kNewArcs)) slot.cost = nearest ? Cost(cap_) : -weight(v);
        trees_[is_source].search(
            nodes_.dots[v], [&](double length) { return price_of(length); },
            best[kNewArcs - 1].cost,
            [&](std::uint32_t i, Cost score) {
              std::size_t at = kNewArcs - 1;
              for (; at > 0 && best[at - 1].cost > score; --at) best[at] = best[at - 1];
              best[at] = is_source ? Arc{v, first[1] + i, score} : Arc{first[0] + i, v, score};
            });
      }
    });
    std::erase_if(found, [](const Arc& slot) { return slot.from == 0; });
    for (Arc& each : found) each = arc(each.from, each.to);
    return found;
  }

  /// Keeps the arcs between dots that come closest to paying.
  void drop_idle_arcs() {
    std::erase_if(arcs_, [](const Arc& each) { return each.from == 0 || each.to == 0; });
    if (arcs_.size() <= kOldArcs * size_) return;
    std::vector<Cost> costs;
    for (const Arc& each : arcs_) costs.push_back(transport_.reduced(each));
    const auto last = costs.begin() + std::ptrdiff_t(kOldArcs * size_);
    std::nth_element(costs.begin(), last, costs.end());
    std::erase_if(arcs_, [&](const Arc& each) { return transport_.reduced(each) >= *last; });
  }

  const Nodes& nodes_;
  std::uint32_t size_;
  double p_;
  Bounds bottleneck_;
  double mass_, cap_, bound_ = 0, scale_ = 0;
  Transport transport_;
  /// Of the sources, and of the sinks.
  std::array<DotTree<Cost>, 2> trees_;
  std::vector<Arc> arcs_;
  Team& team_;
};

/// The bounds only set the scale of the costs, so their powers may be a million times apart.
Bounds rough_bottleneck(std::span<const Dot> a, std::span<const Dot> b, double p, Team& team) {
  return bottleneck_bounds(a, b, std::pow(1e6, 1 / p), team);
}

}  // namespace

double wasserstein_distance(std::span<const Dot> a, std::span<const Dot> b, double p, Team& team) {
  // The tasks have this too. If they priced an arc otherwise, they would miss it for ever.
  const DefaultFloatingPoint exact;
  const Bounds bottleneck = rough_bottleneck(a, b, p, team);
  if (bottleneck.high == 0) return 0;
  team.begin("matching");
  const Nodes nodes(a, b);
  return Matching(nodes, p, bottleneck, double(a.size() + b.size()), team).solve();
}

Partners wasserstein_matching(std::span<const Dot> a, std::span<const Dot> b, double p,
                              Team& team) {
  const DefaultFloatingPoint exact;
  const Bounds bottleneck = rough_bottleneck(a, b, p, team);
  if (bottleneck.high == 0) return bottleneck_matching(a, b, team);
  team.begin("matching");
  const Nodes nodes(a, b);
  Matching matching(nodes, p, bottleneck, double(a.size() + b.size()), team);
  matching.solve();
  return matching.partners(a, b);
}

}  // namespace morse_sandwich
