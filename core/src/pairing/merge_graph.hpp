// A MergeGraph has the extrema as its nodes and the saddles as its arcs, and applies the elder rule
// to them (the paper's section 5.1).
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <unordered_map>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"
#include "morse_sandwich/team.hpp"
#include "support/union_find.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

/// Nodes are numbered from the oldest, and arcs in the order in which they come. Node 0 is the
/// virtual extremum, which never dies.
class MergeGraph {
 public:
  using Node = std::uint32_t;

  MergeGraph(std::size_t nodes, std::size_t arcs, Team& team)
      : sets_(nodes, team), arcs_(arcs), victims_(filled(arcs, Node{0}, team)) {}

  /// An arc has more than two ends only at a non-manifold face. Safe on many threads.
  void set_arc(std::size_t arc, std::span<const Node> ends) {
    if (ends.size() <= 2) {
      arcs_[arc] = {ends.size() > 0 ? ends[0] : 0, ends.size() > 1 ? ends[1] : 0};
    } else {
      const std::lock_guard lock(*mutex_);
      arcs_[arc] = {kNone, kNone};
      wide_arcs_[arc].assign(ends.begin(), ends.end());
    }
  }

  /// Adds the arcs in order, with a union-find.
  void merge(Team& team);

  /// After `merge`: the node that the arc killed, or 0. These arcs are the merge tree.
  Node victim(std::size_t arc) const { return victims_[arc]; }
  /// For an arc of two ends.
  std::array<Node, 2> ends(std::size_t arc) const { return arcs_[arc]; }
  /// For any arc, before `merge`.
  void all_ends(std::size_t arc, std::vector<Node>& out) const {
    if (arcs_[arc][0] == kNone)
      out = wide_arcs_.at(arc);
    else
      out.assign(arcs_[arc].begin(), arcs_[arc].end());
  }

 private:
  Node eliminate(std::vector<Node> ends, Pulse& pulse);

  UnionFind sets_;
  Buffer<std::array<Node, 2>> arcs_;
  Buffer<Node> victims_;

  std::unique_ptr<std::mutex> mutex_ = std::make_unique<std::mutex>();
  std::unordered_map<std::size_t, std::vector<Node>> wide_arcs_;
  /// A node killed by a wide arc stands for a sum of older nodes, in place of one parent.
  std::unordered_map<Node, std::vector<Node>> sums_;
  std::vector<bool> is_sum_;
};

}  // namespace morse_sandwich
