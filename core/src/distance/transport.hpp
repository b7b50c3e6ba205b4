// This file solves a transport problem by the network simplex method, with strongly feasible trees
// (Cunningham, 1976).
#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "morse_sandwich/field.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// Mass flows from sources to sinks. Node 0, the diagonal, gives and takes any amount. It is the
/// root of the tree of arcs in use, so a source's arc leads to its parent, and a sink's from it.
class Transport {
 public:
  using Cost = std::int64_t;
  struct Arc {
    std::uint32_t from, to;
    Cost cost;
  };

  /// Nodes 1 to `sources` are the sources. At first, all mass goes by the diagonal.
  Transport(std::uint32_t sources, std::span<const std::int64_t> masses)
      : sources_(sources),
        nodes_(masses.size()),
        flows_(masses.begin(), masses.end()),
        prices_(masses.size(), 0) {
    for (std::uint32_t v = 1; v < nodes_.size(); ++v) attach(v, 0), nodes_[v].depth = 1;
  }

  bool is_source(std::uint32_t v) const { return v <= sources_; }
  std::uint32_t parent(std::uint32_t v) const { return nodes_[v].parent; }
  /// On the arc between a node and its parent.
  std::int64_t flow(std::uint32_t v) const { return flows_[v]; }
  /// Along an arc in use, the price falls by the cost.
  Cost price(std::uint32_t v) const { return prices_[v]; }
  /// It pays to use an arc for which this is negative.
  Cost reduced(const Arc& arc) const { return arc.cost - prices_[arc.from] + prices_[arc.to]; }

  template <class CostOf>
  void set_costs(CostOf&& cost_of) {
    below(0, [&](std::uint32_t v) {
      prices_[v] = prices_[parent(v)] + (is_source(v) ? 1 : -1) * cost_of(v, parent(v));
    });
  }

  /// Until none of these arcs pays. Each block of them offers its best.
  void improve(std::span<const Arc> arcs, Team& team) {
    const auto block = std::size_t(std::sqrt(double(arcs.size()))) / 8 + 1;
    Pulse pulse(team);
    for (std::size_t at = 0, in_vain = 0; in_vain < arcs.size(); pulse()) {
      const auto some = arcs.subspan(at, std::min(block, arcs.size() - at));
      const Arc* best = nullptr;
      Cost least = 0;
      for (const Arc& arc : some)
        if (const Cost cost = reduced(arc); cost < least) least = cost, best = &arc;
      if (best) pivot(*best);
      in_vain = best ? 0 : in_vain + some.size();
      at = (at + some.size()) % arcs.size();
    }
  }

 private:
  /// Node 0 is no child, so it stands for none.
  struct Node {
    std::uint32_t parent = 0, child = 0, next = 0, previous = 0, depth = 0;
  };

  void attach(std::uint32_t v, std::uint32_t parent) {
    const std::uint32_t next = std::exchange(nodes_[parent].child, v);
    nodes_[v].parent = parent, nodes_[v].next = next, nodes_[v].previous = 0;
    nodes_[next].previous = v;
  }

  void detach(std::uint32_t v) {
    const Node& node = nodes_[v];
    (node.previous ? nodes_[node.previous].next : nodes_[node.parent].child) = node.next;
    nodes_[node.next].previous = node.previous;
  }

  /// Each node under `top`, after its parent.
  template <class Visit>
  void below(std::uint32_t top, Visit&& visit) {
    queue_.resize(nodes_.size() + 1);
    std::uint32_t *const queue = queue_.data(), end = 0;
    // A queue with no branch lets the processor fetch several nodes at once.
    const auto add = [&](std::uint32_t v) { queue[end] = v, end += v != 0; };
    add(nodes_[top].child);
    for (std::uint32_t at = 0; at < end; ++at) {
      visit(queue[at]);
      add(nodes_[queue[at]].child);
      add(nodes_[queue[at]].next);
    }
  }

  /// Sends mass round the cycle that the arc closes, until another arc is empty and leaves.
  void pivot(const Arc& arc) {
    std::int64_t mass = std::numeric_limits<std::int64_t>::max();
    std::uint32_t leaving = 0, a = arc.from, b = arc.to;
    // Of equals, the last in the cycle's direction from its top leaves, so no tree comes back.
    while (a != b) {
      if (nodes_[a].depth > nodes_[b].depth) {
        if (is_source(a) && flows_[a] < mass) mass = flows_[a], leaving = a;
        a = parent(a);
      } else {
        if (!is_source(b) && flows_[b] <= mass) mass = flows_[b], leaving = b;
        b = parent(b);
      }
    }
    for (std::uint32_t v = arc.from; mass && v != a; v = parent(v))
      flows_[v] += is_source(v) ? -mass : mass;
    for (std::uint32_t v = arc.to; mass && v != a; v = parent(v))
      flows_[v] += is_source(v) ? mass : -mass;

    // What hung from the leaving arc now hangs from the new one.
    const std::uint32_t top = is_source(leaving) ? arc.from : arc.to;
    const Cost shift = is_source(leaving) ? reduced(arc) : -reduced(arc);
    for (std::uint32_t v = top, above = arc.from + arc.to - top; above != leaving;) {
      const std::uint32_t next = parent(v);
      detach(v), attach(v, above);
      std::swap(flows_[v], mass);
      above = std::exchange(v, next);
    }
    const auto move = [&](std::uint32_t v) {
      prices_[v] += shift, nodes_[v].depth = nodes_[parent(v)].depth + 1;
    };
    move(top);
    below(top, move);
  }

  std::uint32_t sources_;
  std::vector<Node> nodes_;
  std::vector<std::int64_t> flows_;
  std::vector<Cost> prices_;
  std::vector<std::uint32_t> queue_;
};

}  // namespace morse_sandwich
