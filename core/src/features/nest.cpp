// A Nest stores each region as a range of one shared labelling. So all the regions together take
// memory that is linear in the number of vertices.
#include "features/nest.hpp"

#include <numeric>
#include <stdexcept>

#include "support/ids.hpp"
#include "support/union_find.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

/// A vertex's place in the filtration, which compares as it does.
Uint128 time_of(std::uint64_t key, Vertex tie) { return Uint128{key} << 32 | tie; }
const Uint128 kNever = ~Uint128{0};

/// Node 0 holds everything and is no region. Any other comes before the one that holds it.
struct Node {
  Uint128 level = kNever;
  std::uint64_t key = 0;  // of the level
  std::uint32_t parent = 0;
  /// A further ancestor, such that any is reached in a logarithmic number of steps (Myers, 1983).
  std::uint32_t jump = 0, depth = 0;
  std::uint32_t label = 0, size = 1;
  /// The label that a vertex below it has once every level is past.
  std::uint32_t last_label = 0;
};

struct Forest {
  std::vector<Node> nodes{1};
  /// By basin: the smallest node that holds its minimum.
  Buffer<std::uint32_t> first;
};

/// Replays the merges, and makes a node when a level that is asked for is reached.
Forest grow(const MergeTree& tree, std::span<const std::int64_t> vertices,
            std::span<const std::int64_t> levels, Nest& nest, Team& team) {
  const Field& field = tree.field;
  const auto time = [&](Vertex v) { return time_of(field.key(v), field.tie(v)); };
  std::vector<std::pair<Uint128, std::size_t>> queries;
  for (std::size_t i = 0; i < levels.size(); ++i)
    queries.emplace_back(levels[i] < 0 ? kNever : time(checked_vertex(levels[i], field.size)), i);
  std::sort(queries.begin(), queries.end());

  // Each set has a ring of its basins and nodes that no node holds yet. A node comes after the
  // basins in this numbering. `rings` has any one member, by the set's root.
  const auto basins = std::uint32_t(tree.minima.size());
  UnionFind sets(basins);
  Buffer<std::uint32_t> rings = sets.parents, next(basins + queries.size() + 1);
  std::iota(next.begin(), next.end(), 0);
  Forest forest{{1, Node{}}, Buffer<std::uint32_t>(basins, 0)};
  auto arc = tree.arcs.begin();
  Pulse pulse(team);
  for (const auto& [level, i] : queries) {
    for (; arc != tree.arcs.end() && time(arc->saddle) < level; ++arc, pulse()) {
      const std::uint32_t a = sets.find(arc->basins[0]), b = sets.find(arc->basins[1]);
      if (a == b) continue;
      std::swap(next[rings[a]], next[rings[b]]);
      sets.unite(a, b);
    }
    const Vertex v = checked_vertex(vertices[i], field.size);
    if (tree.basin(v) == kNone || !(time(v) < level))
      throw std::invalid_argument("a region's vertex must come before its level");
    const std::uint32_t root = sets.find(tree.basin(v)), node = std::uint32_t(forest.nodes.size());
    forest.nodes.push_back({level, levels[i] < 0 ? 0 : field.key(Vertex(levels[i]))});
    std::uint32_t member = rings[root];
    do {
      (member < basins ? forest.first[member] : forest.nodes[member - basins].parent) = node;
    } while ((member = next[member]) != rings[root]);
    rings[root] = basins + node;
    nest.regions[i] = node;
    nest.eldest[i] = tree.minima[root];
  }
  return forest;
}

/// In preorder, so that a node and those inside it have consecutive labels.
void number(std::vector<Node>& nodes) {
  for (std::size_t i = 1; i < nodes.size(); ++i) nodes[nodes[i].parent].size += nodes[i].size;
  std::vector<std::uint32_t> free(nodes.size(), 1);
  for (std::size_t i = nodes.size(); --i > 0;) {
    Node& node = nodes[i];
    const Node &parent = nodes[node.parent], &above = nodes[parent.jump];
    node.label = free[node.parent];
    free[node.parent] += node.size;
    free[i] = node.label + 1;
    node.last_label = node.level == kNever ? node.label : parent.last_label;
    node.depth = parent.depth + 1;
    const bool doubles = parent.depth - above.depth == above.depth - nodes[above.jump].depth;
    node.jump = doubles ? above.jump : node.parent;
  }
}

/// Most vertices belong to a node on the longest line of ancestors, the trunk, and far along it.
/// For any key, this gives a node there whose level is just before it, or else node 0.
class Trunk {
 public:
  explicit Trunk(std::span<const Node> nodes) {
    std::vector<std::uint32_t> trunk;
    auto at = std::uint32_t(std::ranges::max_element(nodes, {}, &Node::depth) - nodes.begin());
    for (; nodes[at].level != kNever; at = nodes[at].parent) trunk.push_back(at);
    if (trunk.empty()) return;
    const auto key = [&](std::uint32_t node) { return nodes[node].key; };
    low_ = key(trunk[0]);
    const int bits = std::min(20, 5 + int(std::bit_width(trunk.size())));
    shift_ = std::max(0, int(std::bit_width(key(trunk.back()) - low_)) - bits);
    passed_.resize(place(key(trunk.back())) + 2);
    for (const std::uint32_t node : trunk) passed_[place(key(node)) + 1] = node;
    // A node comes before the one that holds it.
    std::partial_sum(passed_.begin(), passed_.end(), passed_.begin(),
                     [](auto a, auto b) { return std::max(a, b); });
  }

  std::uint32_t passed_by(std::uint64_t key) const {
    return passed_[std::min(place(key), passed_.size() - 1)];
  }

 private:
  std::size_t place(std::uint64_t key) const { return (std::max(key, low_) - low_) >> shift_; }

  std::uint64_t low_ = 0;
  int shift_ = 0;
  std::vector<std::uint32_t> passed_{0};
};

/// A vertex belongs to the smallest node that holds its minimum and whose level comes after it.
template <class Label>
void label(const MergeTree& tree, const Forest& forest, Label* labels, Team& team) {
  const Field field = tree.field;
  const std::uint64_t flip = field.superlevel ? ~std::uint64_t{0} : 0;
  const auto* const nodes = forest.nodes.data();
  const std::uint32_t *const first = forest.first.data(), *const codes = tree.codes.data();
  Uint128 last_level = 0;
  for (const Node& node : forest.nodes) last_level = node.level == kNever ? last_level : node.level;
  const Trunk trunk(forest.nodes);
  field.visit([&](auto* values) {
    team.slices(field.size, 1 << 16, [=, &trunk](std::size_t begin, std::size_t end, unsigned) {
      for (auto v = Vertex(begin); v < end;) {
        const auto time = [&] { return time_of(ordered(values[v]) ^ flip, field.tie(v)); };
        const std::uint32_t code = codes[v];
        const Node* node = nodes + (code == kNone ? 0 : first[kNone - 1 - code]);
        Uint128 from = last_level, until = kNever;
        auto found = Label(node->last_label);
        if (const Uint128 now = time(); now < last_level) {
          const Node* const passed = nodes + trunk.passed_by(ordered(values[v]) ^ flip);
          if ((passed != nodes) & (node->label - passed->label < passed->size)) node = passed;
          for (from = 0; node->level <= now;) {
            const bool jumps = nodes[node->jump].level <= now;
            from = node->level;
            node = nodes + (jumps ? node->jump : node->parent);
          }
          found = Label(node->label), until = node->level;
        }
        // The next vertices are likely to be in the same basin, and between the same two levels.
        do labels[v++] = found;
        while (v < end && (codes[v] == code) & (time() - from < until - from));
      }
    });
  });
}

/// All of the Nest but its labels.
Forest plan(const MergeTree& tree, std::span<const std::int64_t> vertices,
            std::span<const std::int64_t> levels, Nest& nest, Team& team) {
  team.begin("regions");
  if (vertices.size() != levels.size()) throw std::invalid_argument("a region needs one level");
  nest.regions.resize(levels.size());
  nest.eldest.resize(levels.size());
  Forest forest = grow(tree, vertices, levels, nest, team);
  number(forest.nodes);
  nest.stops.resize(forest.nodes.size());
  for (const Node& node : forest.nodes) nest.stops[node.label] = node.label + node.size;
  for (std::int64_t& region : nest.regions) region = forest.nodes[std::size_t(region)].label;
  return forest;
}

}  // namespace

Nest nest(const MergeTree& tree, std::span<const std::int64_t> vertices,
          std::span<const std::int64_t> levels, Team& team) {
  Nest nest;
  const Forest forest = plan(tree, vertices, levels, nest, team);
  const bool is_wide = forest.nodes.size() > 256;
  nest.label_type = is_wide ? ValueType::u32 : ValueType::u8;
  nest.labels.resize(tree.field.size * (is_wide ? 4 : 1));
  if (is_wide)
    label(tree, forest, reinterpret_cast<std::int32_t*>(nest.labels.data()), team);
  else
    label(tree, forest, nest.labels.data(), team);
  return nest;
}

Buffer<std::int64_t> label_nest(const MergeTree& tree, std::span<const std::int64_t> vertices,
                                std::span<const std::int64_t> levels, Buffer<std::int32_t>& labels,
                                Team& team) {
  Nest nest;
  const Forest forest = plan(tree, vertices, levels, nest, team);
  labels.resize(tree.field.size);
  label(tree, forest, labels.data(), team);
  return std::move(nest.regions);
}

}  // namespace morse_sandwich
