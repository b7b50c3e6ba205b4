#include "pairing/merge_graph.hpp"

namespace morse_sandwich {

void MergeGraph::merge(Team& team) {
  constexpr std::size_t kAhead = 8;
  const bool manifold = wide_arcs_.empty();
  if (!manifold) is_sum_.resize(sets_.parents.size());

  Pulse pulse(team);
  for (std::size_t arc = 0; arc < arcs_.size(); ++arc) {
    pulse();
    const auto& ends = arcs_[arc];
    if (ends[0] == kNone) {
      victims_[arc] = eliminate(std::move(wide_arcs_[arc]), pulse);
      continue;
    }
    if (manifold && arc + 2 * kAhead < arcs_.size()) {
      for (const Node end : arcs_[arc + 2 * kAhead]) prefetch(&sets_.parents[end]);
      for (const Node end : arcs_[arc + kAhead]) prefetch(&sets_.parents[sets_.parents[end]]);
    }
    // Three steps nearly always reach the root, and they have no branch to mispredict.
    const auto root = [&](Node node) {
      Node& parent = sets_.parents[node];
      return parent = sets_.find(sets_.parents[sets_.parents[parent]]);
    };
    const Node a = root(ends[0]), b = root(ends[1]);
    if (!manifold && (is_sum_[a] || is_sum_[b])) {
      victims_[arc] = eliminate({a, b}, pulse);
      continue;
    }
    sets_.parents[std::max(a, b)] = std::min(a, b);
    victims_[arc] = a == b ? 0 : std::max(a, b);
  }
}

/// Column reduction modulo 2, of which a union is the two-entry case.
MergeGraph::Node MergeGraph::eliminate(std::vector<Node> heap, Pulse& pulse) {
  const auto push = [&](Node node) {
    heap.push_back(sets_.find(node));
    std::ranges::push_heap(heap);
  };
  for (Node& node : heap) node = sets_.find(node);
  std::ranges::make_heap(heap);

  std::vector<Node> living;
  while (!heap.empty() && heap.front() != 0) {
    pulse();
    const Node node = heap.front();
    bool odd = false;
    for (; !heap.empty() && heap.front() == node; heap.pop_back(), odd = !odd)
      std::ranges::pop_heap(heap);
    if (odd && is_sum_[node])
      std::ranges::for_each(sums_[node], push);
    else if (odd)
      living.push_back(node);
  }
  if (living.empty()) return 0;

  const Node youngest = living.front();
  if (living.size() <= 2) {
    sets_.parents[youngest] = living.size() == 2 ? living[1] : 0;
  } else {
    is_sum_[youngest] = true;
    sums_[youngest].assign(living.begin() + 1, living.end());
  }
  return youngest;
}

}  // namespace morse_sandwich
