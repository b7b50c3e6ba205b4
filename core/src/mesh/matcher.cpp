#include "mesh/matcher.hpp"

#include <numeric>
#include <stdexcept>
#include <utility>

namespace morse_sandwich {

const std::uint32_t* Matcher::match(Vertex v, Arena& arena) {
  if (!table_.is_used(v)) return nullptr;
  for (auto& part : parts_) part.clear();
  outside_ = v;
  is_on_seam_ = !is_shared_.empty() && is_shared_[v];
  sort_cells(v);
  list_keys(v);
  read_link();
  read_boundary(v);
  collapse();
  order_vertices(v);
  span_forest();
  list_critical_triangles();
  return LowerStar::pack(parts_, arena);
}

/// Splits off the tetrahedra in which `v` is the top or the second, with no branch to mispredict.
void Matcher::sort_cells(Vertex v) {
  const auto around = table_.around(v);
  if (around.size() >= (1 << 28))
    throw std::invalid_argument("a vertex may be in fewer than 2^28 simplices");
  for (auto* list : {&tops_, &seconds_, &others_}) list->resize(around.size());
  std::size_t tops = 0, seconds = 0, others = 0;
  for (const CellId c : around) {
    const auto [first, second, third, fourth] = table_.cells[c];
    const bool is_top = (first == v) & (fourth != kNone),
               is_second = (second == v) & (fourth != kNone);
    tops_[tops] = seconds_[seconds] = others_[others] = c;
    tops += is_top;
    seconds += is_second;
    others += !(is_top | is_second);
  }
  tops_.resize(tops);
  seconds_.resize(seconds);
  others_.resize(others);
}

void Matcher::list_keys(Vertex v) {
  cofaces_.resize(3 * tops_.size() + seconds_.size());
  edge_keys_.resize(cofaces_.size() + others_.size());
  vertex_keys_.resize(others_.size());
  std::size_t edges = 0, vertices = 0;
  const auto key = [](Vertex a, Vertex b) { return std::uint64_t{a} << 32 | b; };
  const auto add_face = [&](CellId c, std::size_t i, std::size_t j) {
    cofaces_[edges] = c;
    edge_keys_[edges++] = key(table_.cells[c][i], table_.cells[c][j]);
  };
  for (const CellId c : tops_) add_face(c, 1, 2), add_face(c, 1, 3), add_face(c, 2, 3);
  for (const CellId c : seconds_) add_face(c, 2, 3);
  for (const CellId c : others_) {
    const CellTable::Cell& cell = table_.cells[c];
    const Vertex below = cell[1u + (cell[1] == v) + 2u * (cell[2] == v)];
    const bool is_edge = (cell[0] == v) & (cell[2] != kNone);
    edge_keys_[edges] = key(cell[1], cell[2]);
    vertex_keys_[vertices] = below;
    edges += is_edge;
    vertices += !is_edge;
  }
  edge_keys_.resize(edges);
  vertex_keys_.resize(vertices);
  if (is_on_seam_) vertex_keys_.push_back(v);
}

void Matcher::read_link() {
  edge_numbers_.clear();
  edge_of_.resize(edge_keys_.size());
  edge_numbers_.number_all(edge_keys_, edge_of_.data());
  edges_.resize(edge_numbers_.size());

  const std::size_t first_end = vertex_keys_.size();
  vertex_keys_.resize(first_end + 2 * edges_.size());
  for (std::size_t e = 0; e < edges_.size(); ++e) {
    vertex_keys_[first_end + 2 * e] = Vertex(edge_numbers_.keys()[e] >> 32);
    vertex_keys_[first_end + 2 * e + 1] = Vertex(edge_numbers_.keys()[e]);
  }
  vertices_.clear();
  vertex_of_.resize(vertex_keys_.size());
  vertices_.number_all(vertex_keys_, vertex_of_.data());
  for (std::size_t e = 0; e < edges_.size(); ++e)
    edges_[e] = {
        {vertex_of_[first_end + 2 * e], vertex_of_[first_end + 2 * e + 1]}, 0, 0, 0, 0, 0, false};
  for (std::size_t e = 0; is_on_seam_ && e < edges_.size(); ++e)
    edges_[e].is_shared = is_shared_[vertex_keys_[first_end + 2 * e]] &&
                          is_shared_[vertex_keys_[first_end + 2 * e + 1]];

  for (std::size_t i = 0; i < cofaces_.size(); ++i) {
    ++edges_[edge_of_[i]].cofaces;
    edges_[edge_of_[i]].coface_sum ^= cofaces_[i];
  }
  triangles_.resize(tops_.size());
  for (Local t = 0; t < tops_.size(); ++t) {
    const Local* sides = &edge_of_[3 * t];
    triangles_[t] = {{sides[0], sides[1], sides[2]}, tops_[t], false};
    for (const Local e : std::span(sides, 3)) {
      ++edges_[e].triangles;
      edges_[e].triangle_sum ^= t;
    }
  }
}

void Matcher::read_boundary(Vertex v) {
  if (ascents_.empty()) return;
  for (const Edge& edge : edges_)
    if (edge.cofaces % 2 == 1)
      for (const Local end : edge.ends) boundary_edges.push_back({v, vertices_.keys()[end]});
}

/// A non-manifold face is never paired with a tetrahedron, so that ascents never branch.
inline void Matcher::offer(Local e) {
  queue_[queued_] = e;
  queued_ += (edges_[e].triangles == 1) & (edges_[e].cofaces <= 2) & !edges_[e].is_shared;
}

inline void Matcher::remove(Triangle& triangle, CellId ascent) {
  triangle.removed = true;
  ascents_[node(triangle.cell)] = ascent;
  for (const Local e : triangle.edges) {
    --edges_[e].triangles;
    edges_[e].triangle_sum ^= Local(&triangle - triangles_.data());
    offer(e);
  }
}

void Matcher::collapse() {
  if (triangles_.empty()) return;
  queue_.resize(edges_.size() + 1);
  for (Local e = 0; e < edges_.size(); ++e) offer(e);
  collapse_free_edges();
  if (std::ranges::all_of(triangles_, &Triangle::removed)) return;

  remove_repeats();
  collapse_free_edges();
  for (Triangle& triangle : triangles_) {
    if (triangle.removed) continue;
    parts_[LowerStar::kTetrahedra].push_back(node(triangle.cell));
    remove(triangle, node(triangle.cell));
    collapse_free_edges();
  }
}

void Matcher::collapse_free_edges() {
  for (std::size_t i = 0; i < queued_; ++i) {
    Edge& edge = edges_[queue_[i]];
    if (edge.triangles != 1) continue;
    edge.critical = kNone;
    Triangle& triangle = triangles_[edge.triangle_sum];
    remove(triangle, edge.cofaces == 1 ? outside_ : node(edge.coface_sum ^ triangle.cell));
  }
  queued_ = 0;
}

/// A repeated tetrahedron has no free face, so every copy is still here. The extra ones become part
/// of the outside.
void Matcher::remove_repeats() {
  std::vector<Triangle*> left;
  for (Triangle& triangle : triangles_)
    if (!triangle.removed) left.push_back(&triangle);
  std::ranges::sort(left, {}, [](const Triangle* t) { return std::pair(t->edges, t->cell); });
  for (std::size_t i = 1; i < left.size(); ++i)
    if (left[i]->edges == left[i - 1]->edges) {
      const CellTable::Cell& cell = table_.cells[left[i]->cell];
      for (const Vertex corner : cell) boundary_edges.push_back({cell[0], corner});
      remove(*left[i], outside_);
    }
}

/// Gives each vertex of the link its slot.
void Matcher::order_vertices(Vertex v) {
  const Local size = vertices_.size();
  times_.resize(size);
  slots_.resize(size);
  for (Local i = 0; i < size; ++i)
    times_[i] = vertices_.keys()[i] == v ? 0 : table_.times[vertices_.keys()[i]];
  if (size <= 16) {  // Counting has no branches to mispredict.
    std::array<std::uint32_t, 16> padded;
    padded.fill(kNone);
    for (Local i = 0; i < size; ++i) padded[i] = times_[i];
    for (Local i = 0; i < size; ++i) {
      Local lower = 0;
      for (const std::uint32_t time : padded) lower += time < padded[i];
      slots_[i] = lower;
    }
  } else {
    std::vector<Local> order(size);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Local i) { return times_[i]; });
    for (Local slot = 0; slot < size; ++slot) slots_[order[slot]] = slot;
  }
  parts_[LowerStar::kNeighbours].resize(size);
  for (Local i = 0; i < size; ++i) parts_[LowerStar::kNeighbours][slots_[i]] = vertices_.keys()[i];
}

/// Breadth first from the lowest vertex of each component, which makes the descent the steepest.
void Matcher::span_forest() {
  const Local size = vertices_.size();
  first_half_edge_.assign(size, kNone);
  next_half_edge_.resize(2 * edges_.size());
  for (Local e = 0; e < edges_.size(); ++e) {
    if (edges_[e].critical == kNone) continue;
    for (const Local side : {0u, 1u}) {
      const Local slot = edges_[e].ends[side] = slots_[edges_[e].ends[side]];
      next_half_edge_[2 * e + side] = std::exchange(first_half_edge_[slot], 2 * e + side);
    }
  }

  auto& parents = parts_[LowerStar::kParents];
  parents.assign(size, kNone);
  queue_.resize(size);
  for (Local root = 0, done = 0, reached = 0; reached < size; ++root) {
    if (parents[root] != kNone) continue;
    parents[root] = LowerStar::kRoot | Local(parts_[LowerStar::kRoots].size());
    parts_[LowerStar::kRoots].push_back(root);
    for (queue_[reached++] = root; done < reached; ++done)
      for (Local h = first_half_edge_[queue_[done]]; h != kNone; h = next_half_edge_[h]) {
        const Local other = edges_[h / 2].ends[1 - h % 2];
        if (parents[other] != kNone) continue;
        if (is_on_seam_ && is_shared_[parts_[LowerStar::kNeighbours][other]]) continue;
        parents[other] = queue_[done];
        edges_[h / 2].critical = kNone;
        queue_[reached++] = other;
      }
  }
}

void Matcher::list_critical_triangles() {
  auto& triangles = parts_[LowerStar::kTriangles];
  sides_.clear();
  const auto list = [&](Edge& edge) {
    edge.critical = Local(triangles.size() / 2);
    for (const Local slot : edge.ends) triangles.push_back(slot);
    if (edge.cofaces % 2 == 1) sides_.push_back({edge.critical, outside_});
  };
  // The shared ones come first, as they do when the pieces are merged.
  for (std::size_t e = 0; is_on_seam_ && e < edges_.size(); ++e)
    if (edges_[e].is_shared) list(edges_[e]);
  for (Edge& edge : edges_)
    if (edge.critical != kNone && !edge.is_shared) list(edge);
  if (triangles.empty()) return;
  for (std::size_t i = 0; i < cofaces_.size(); ++i)
    if (const Local critical = edges_[edge_of_[i]].critical; critical != kNone)
      sides_.push_back({critical, node(cofaces_[i])});
  std::ranges::sort(sides_);
  for (const auto& side : sides_)
    for (const std::uint32_t word : side) parts_[LowerStar::kSides].push_back(word);
}

}  // namespace morse_sandwich
