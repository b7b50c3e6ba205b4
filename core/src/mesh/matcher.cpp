#include "mesh/matcher.hpp"

#include <stdexcept>
#include <utility>

namespace morse_sandwich {

const std::uint32_t* Matcher::match(Vertex v, Arena& arena) {
  if (table_.around(v).empty()) return nullptr;
  for (auto& part : parts_) part.clear();
  read_link(v);
  collapse();
  span_forest();
  return pack(arena);
}

inline Matcher::Local Matcher::add_edge(Vertex a, Vertex b) {
  const Local e = edge_numbers_(std::uint64_t{a} << 32 | b);
  if (e == edges_.size()) edges_.push_back({{vertices_(a), vertices_(b)}});
  return e;
}

inline void Matcher::add_coface(Local e, CellId cell) {
  cofaces_.push_back({cell, std::exchange(edges_[e].first_coface, Local(cofaces_.size()))});
  ++edges_[e].cofaces;
}

void Matcher::read_link(Vertex v) {
  const auto around = table_.around(v);
  if (around.size() >= (1 << 28))
    throw std::invalid_argument("a vertex may be in fewer than 2^28 simplices");
  vertices_.clear(std::min<std::size_t>(around.size(), 64));
  edge_numbers_.clear(around.size());
  edges_.clear();
  triangles_.clear();
  cofaces_.clear();

  for (const CellId c : around) __builtin_prefetch(&table_.cells[c]);
  for (const CellId c : around) {
    const CellTable::Cell& cell = table_.cells[c];
    if (cell[0] == v && cell[3] != kNone) {
      const Triangle triangle{
          {add_edge(cell[1], cell[2]), add_edge(cell[1], cell[3]), add_edge(cell[2], cell[3])}, c};
      for (const Local e : triangle.edges) {
        add_coface(e, c);
        ++edges_[e].triangles;
        edges_[e].triangle_sum ^= Local(triangles_.size());
      }
      triangles_.push_back(triangle);
    } else if (cell[1] == v && cell[3] != kNone) {
      add_coface(add_edge(cell[2], cell[3]), c);
    } else if (cell[0] == v && cell[2] != kNone) {
      add_edge(cell[1], cell[2]);
    } else if (cell[3] != v) {
      const Vertex below = cell[cell[0] == v ? 1 : cell[1] == v ? 2 : 3];
      if (below != kNone) vertices_(below);
    }
  }
}

/// A non-manifold face is never paired with a tetrahedron, so that ascents never branch.
inline void Matcher::offer(Local e) {
  if (edges_[e].triangles == 1 && edges_[e].cofaces <= 2) queue_.push_back(e);
}

inline void Matcher::remove(Triangle& triangle, CellId ascent) {
  triangle.removed = true;
  ascents_[triangle.cell] = ascent;
  for (const Local e : triangle.edges) {
    --edges_[e].triangles;
    edges_[e].triangle_sum ^= Local(&triangle - triangles_.data());
    offer(e);
  }
}

void Matcher::collapse() {
  if (triangles_.empty()) return;
  for (Local e = 0; e < edges_.size(); ++e) offer(e);
  collapse_free_edges();
  if (std::ranges::all_of(triangles_, &Triangle::removed)) return;

  remove_repeats();
  collapse_free_edges();
  for (Triangle& triangle : triangles_) {
    if (triangle.removed) continue;
    parts_[LowerStar::kTetrahedra].push_back(triangle.cell);
    remove(triangle, triangle.cell);
    collapse_free_edges();
  }
}

void Matcher::collapse_free_edges() {
  for (std::size_t i = 0; i < queue_.size(); ++i) {
    Edge& edge = edges_[queue_[i]];
    if (edge.triangles != 1) continue;
    edge.paired = true;
    Triangle& triangle = triangles_[edge.triangle_sum];
    const Coface& first = cofaces_[edge.first_coface];
    const bool on_boundary = first.next == kNone;
    remove(triangle, on_boundary ? kNone : first.cell ^ cofaces_[first.next].cell ^ triangle.cell);
  }
  queue_.clear();
}

/// A repeated tetrahedron has no free face, so every copy is still here. The extra ones become part
/// of the outside.
void Matcher::remove_repeats() {
  std::vector<Triangle*> left;
  for (Triangle& triangle : triangles_)
    if (!triangle.removed) left.push_back(&triangle);
  std::ranges::sort(left, {}, [](const Triangle* t) { return std::pair(t->edges, t->cell); });
  for (std::size_t i = 1; i < left.size(); ++i)
    if (left[i]->edges == left[i - 1]->edges) remove(*left[i], kNone);
}

/// Breadth first from the lowest vertex of each component, which makes the descent the steepest.
void Matcher::span_forest() {
  const Local size = vertices_.size();
  by_rank_.resize(size);
  for (Local i = 0; i < size; ++i)
    by_rank_[i] = std::uint64_t{table_.ranks[vertices_.keys()[i]]} << 32 | i;
  std::ranges::sort(by_rank_);
  slots_.resize(size);
  for (Local slot = 0; slot < size; ++slot) {
    slots_[Local(by_rank_[slot])] = slot;
    parts_[LowerStar::kNeighbours].push_back(vertices_.keys()[Local(by_rank_[slot])]);
  }

  first_half_edge_.assign(size, kNone);
  next_half_edge_.resize(2 * edges_.size());
  for (Local e = 0; e < edges_.size(); ++e) {
    if (edges_[e].paired) continue;
    for (const Local side : {0u, 1u}) {
      const Local slot = edges_[e].ends[side] = slots_[edges_[e].ends[side]];
      next_half_edge_[2 * e + side] = std::exchange(first_half_edge_[slot], 2 * e + side);
    }
  }

  auto& parents = parts_[LowerStar::kParents];
  parents.assign(size, kNone);
  for (Local root = 0; root < size; ++root) {
    if (parents[root] != kNone) continue;
    parents[root] = LowerStar::kRoot | Local(parts_[LowerStar::kRoots].size());
    parts_[LowerStar::kRoots].push_back(root);
    queue_.push_back(root);
    for (std::size_t i = 0; i < queue_.size(); ++i)
      for (Local h = first_half_edge_[queue_[i]]; h != kNone; h = next_half_edge_[h]) {
        const Local other = edges_[h / 2].ends[1 - h % 2];
        if (parents[other] != kNone) continue;
        parents[other] = queue_[i];
        edges_[h / 2].paired = true;
        queue_.push_back(other);
      }
    queue_.clear();
  }
}

const std::uint32_t* Matcher::pack(Arena& arena) {
  for (const Edge& edge : edges_) {
    if (edge.paired) continue;
    for (Local i = edge.first_coface; i != kNone; i = cofaces_[i].next) {
      parts_[LowerStar::kSides].push_back(Local(parts_[LowerStar::kTriangles].size() / 2));
      parts_[LowerStar::kSides].push_back(cofaces_[i].cell);
    }
    for (const Local slot : edge.ends) parts_[LowerStar::kTriangles].push_back(slot);
  }

  std::size_t size = LowerStar::kHeader;
  for (const auto& part : parts_) size += part.size();
  std::uint32_t *const words = arena.allocate(size), *out = words;
  for (const auto& part : std::span(parts_).subspan(1)) *out++ = std::uint32_t(part.size());
  for (const auto& part : parts_)
    for (const std::uint32_t word : part) *out++ = word;
  return words;
}

}  // namespace morse_sandwich
