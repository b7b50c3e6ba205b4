#include "pairing/merge_graph.hpp"

#include "support/kruskal.hpp"

namespace morse_sandwich {

void MergeGraph::merge(Team& team) {
  if (wide_arcs_.empty()) {
    const auto unite = [&](std::size_t arc, Node a, Node b) {
      sets_.parents[std::max(a, b)] = std::min(a, b);
      victims_[arc] = a == b ? 0 : std::max(a, b);
    };
    return sweep_arcs(
        sets_, arcs_.size(), team, [&](std::size_t arc) { return arcs_[arc]; }, std::equal_to{},
        unite);
  }
  is_sum_.resize(sets_.parents.size());
  Pulse pulse(team);
  for (std::size_t arc = 0; arc < arcs_.size(); ++arc, pulse()) {
    if (arcs_[arc][0] == kNone) {
      victims_[arc] = eliminate(std::move(wide_arcs_[arc]), pulse);
    } else if (const Node a = sets_.find(arcs_[arc][0]), b = sets_.find(arcs_[arc][1]);
               is_sum_[a] || is_sum_[b]) {
      victims_[arc] = eliminate({a, b}, pulse);
    } else if (a != b) {
      sets_.parents[victims_[arc] = std::max(a, b)] = std::min(a, b);
    }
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
