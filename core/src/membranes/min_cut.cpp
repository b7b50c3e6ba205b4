// The flow through a face is at most the face's area. Where the face's coefficient is not 0, the
// flow equals the area, and has the coefficient's sign. The chain has the least area if such a flow
// is conserved in every cell. A cell's excess is pushed towards the deficits and the outside. If
// some excess is trapped, the cells that trap it are one side of a minimum cut, and their heights
// go up by one.
#include "membranes/min_cut.hpp"

#include <array>
#include <utility>

namespace morse_sandwich {
namespace {

template <std::uint32_t kSides>
class Flow {
 public:
  Flow(std::vector<CellGraph::Arc>& arcs, Team& team)
      : arcs_(arcs),
        cells_(std::uint32_t(arcs.size() / kSides)),
        nodes_(cells_ + 1),
        distances_(cells_ + 1),
        pulse_(team) {
    for (std::uint32_t a = 0; a < arcs.size(); ++a) {
      Node& node = nodes_[a / kSides];
      node.to[a % kSides] = arcs[a].to == kNone ? cells_ : arcs[a].to;
      node.back[a % kSides] = std::uint8_t(arcs[a].to == kNone ? 0 : arcs[a].back % kSides);
      node.spare[a % kSides] = arcs[a].coefficient == 0 ? arcs[a].area : 0;
      node.excess -= std::int64_t{arcs[a].area} * arcs[a].coefficient;
    }
  }

  /// Raises cells until the excess that is left is within the tolerance.
  void drain(std::int64_t tolerance) {
    for (;;) {
      measure_distances();
      std::int64_t total = 0;
      active_.clear(), trapped_.clear();
      for (std::uint32_t c = 0; c < cells_; ++c)
        if (nodes_[c].excess > 0) {
          total += nodes_[c].excess;
          (distances_[c] == kNone ? trapped_ : active_).push_back(c);
        }
      if (total <= tolerance && trapped_.empty()) return;
      if (total > tolerance) push();
      raise();
    }
  }

  /// Negates the chain and the flow, so that deficits become excess.
  void mirror() {
    for (std::uint32_t a = 0; a < arcs_.size(); ++a) {
      std::int32_t& spare = nodes_[a / kSides].spare[a % kSides];
      if ((arcs_[a].coefficient *= -1) == 0) spare = 2 * arcs_[a].area - spare;
    }
    for (Node& node : nodes_) node.excess *= -1;
  }

 private:
  /// The last node is the outside.
  struct Node {
    std::array<std::uint32_t, kSides> to;
    /// How much more can flow out through each face.
    std::array<std::int32_t, kSides> spare;
    std::array<std::uint8_t, kSides> back;
    std::int64_t excess;
  };

  /// The steps from each cell to a deficit or the outside, or kNone if the flow has no way there.
  void measure_distances() {
    active_.clear();
    for (std::uint32_t c = 0; c < cells_; ++c) {
      const Node& node = nodes_[c];
      bool is_exit = node.excess < 0;
      for (std::uint32_t i = 0; i < kSides; ++i)
        is_exit |= (node.to[i] == cells_) & (node.spare[i] > 0);
      distances_[c] = is_exit ? 1 : kNone;
      if (is_exit) active_.push_back(c);
    }
    for (std::size_t next = 0; next < active_.size(); ++next) {
      pulse_();
      const Node& node = nodes_[active_[next]];
      for (std::uint32_t i = 0; i < kSides; ++i)
        if (const std::uint32_t from = node.to[i];
            distances_[from] == kNone && nodes_[from].spare[node.back[i]] > 0) {
          distances_[from] = distances_[active_[next]] + 1;
          active_.push_back(from);
        }
    }
  }

  /// First in, first out, until the distances are worth measuring again.
  void push() {
    std::size_t relabels = 0;
    for (std::size_t next = 0; next < active_.size() && relabels < cells_ / 4 + 16; ++next) {
      pulse_();
      const std::uint32_t c = active_[next];
      Node& node = nodes_[c];
      std::uint32_t lowest = kNone;
      for (std::uint32_t i = 0; i < kSides && node.excess > 0; ++i) {
        const std::uint32_t to = node.to[i];
        if (node.spare[i] == 0) continue;
        if (distances_[to] >= distances_[c]) {
          lowest = std::min(lowest, distances_[to]);
          continue;
        }
        const auto amount = std::int32_t(std::min<std::int64_t>(node.excess, node.spare[i]));
        node.spare[i] -= amount, node.excess -= amount;
        if (to == cells_) continue;
        Node& beyond = nodes_[to];
        if (beyond.excess <= 0 && beyond.excess + amount > 0) active_.push_back(to);
        beyond.spare[node.back[i]] += amount, beyond.excess += amount;
      }
      if (node.excess <= 0) continue;
      ++relabels;
      distances_[c] = lowest == kNone ? kNone : lowest + 1;
      if (lowest != kNone) active_.push_back(c);
    }
  }

  /// Raises the trapped cells, and all that their flow can reach. No push has touched those.
  void raise() {
    constexpr std::uint32_t kRaised = kNone - 1;
    for (const std::uint32_t c : trapped_) distances_[c] = kRaised;
    for (std::size_t next = 0; next < trapped_.size(); ++next) {
      const Node& node = nodes_[trapped_[next]];
      for (std::uint32_t i = 0; i < kSides; ++i)
        if (node.spare[i] > 0 && std::exchange(distances_[node.to[i]], kRaised) != kRaised)
          trapped_.push_back(node.to[i]);
    }
    for (const std::uint32_t c : trapped_)
      for (std::uint32_t i = 0; i < kSides; ++i) {
        Node& node = nodes_[c];
        if (distances_[node.to[i]] == kRaised) continue;
        CellGraph::Arc& arc = arcs_[kSides * c + i];
        node.spare[i] = ++arc.coefficient == 0 ? 2 * arc.area : 0;
        if (arc.to == kNone) continue;
        --arcs_[arc.back].coefficient;
        nodes_[arc.to].spare[node.back[i]] = 0;
      }
  }

  std::vector<CellGraph::Arc>& arcs_;
  std::uint32_t cells_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> distances_, active_, trapped_;
  Pulse pulse_;
};

template <std::uint32_t kSides>
void minimise(std::vector<CellGraph::Arc>& arcs, std::int64_t tolerance, Team& team) {
  Flow<kSides> flow(arcs, team);
  for (int direction = 0; direction < 2; ++direction) {
    flow.drain(tolerance / 2);
    flow.mirror();
  }
}

}  // namespace

void minimise_area(CellGraph& graph, std::int64_t tolerance, Team& team) {
  graph.sides == 4 ? minimise<4>(graph.arcs, tolerance, team)
                   : minimise<6>(graph.arcs, tolerance, team);
}

}  // namespace morse_sandwich
