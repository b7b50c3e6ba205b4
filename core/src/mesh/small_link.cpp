// The tests here can't be predicted. So a loop always writes an item, and advances only to keep it.
#include "mesh/small_link.hpp"

#include <cstring>

#include "mesh/lower_star.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {

const std::uint32_t* SmallLink::match(Vertex v, Arena& arena) {
  const bool matched = sort_cells(v) && number_vertices() && join_faces() && collapse();
  return matched ? span_forest(arena) : nullptr;
}

bool SmallLink::sort_cells(Vertex v) {
  const auto around = table_.around(v);
  if (around.empty() || around.size() > kMaxCells) return false;
  std::array<CellId, kMaxCells> seconds, thirds;
  std::size_t top = 0, second = 0, third = 0;
  for (const CellId c : around) {
    const CellTable::Cell& cell = table_.cells[c];
    if (cell[3] == kNone) return false;
    cells_[top] = seconds[second] = thirds[third] = c;
    top += cell[0] == v;
    second += cell[1] == v;
    third += cell[2] == v;
  }
  tops_ = top, seconds_ = second, thirds_ = third;

  Vertex* corner = corners_.data();
  const CellTable::Cell* const cells = table_.cells.data();
  for (std::size_t i = 0; i < top; ++i, corner += 3)
    std::memcpy(corner, &cells[cells_[i]][1], 3 * sizeof(Vertex));
  for (std::size_t i = 0; i < second; ++i, corner += 2)
    std::memcpy(corner, &cells[cells_[top + i] = seconds[i]][2], 2 * sizeof(Vertex));
  for (std::size_t i = 0; i < third; ++i) *corner++ = cells[thirds[i]][3];
  return true;
}

/// Every entry of the hash table that is read was written just before, so it is never cleared.
/// False if two vertices have the same hash.
bool SmallLink::number_vertices() {
  const std::size_t corners = 3 * tops_ + 2 * seconds_ + thirds_;
  const auto hash = [](Vertex u) { return u * 0x9E3779B1 >> (32 - kHashBits); };
  for (std::size_t i = 0; i < corners; ++i) corner_by_hash_[hash(corners_[i])] = std::uint8_t(i);

  std::array<std::uint8_t, kMaxFaces> chief_of, chiefs;
  std::size_t size = 0;
  Vertex clashes = 0;
  for (std::size_t i = 0; i < corners; ++i) {
    const std::uint8_t chief = corner_by_hash_[hash(corners_[i])];
    clashes |= corners_[chief] ^ corners_[i];
    chief_of[i] = chiefs[size] = chief;
    size += chief == i;
  }
  if (clashes || size > kMaxVertices) return false;
  size_ = size;

  std::array<std::uint32_t, kMaxVertices> ranks{};
  for (std::size_t i = 0; i < size; ++i) ranks[i] = table_.ranks[corners_[chiefs[i]]];
  const auto slots = count_smaller(ranks, size);
  for (std::size_t i = 0; i < size; ++i) {
    slot_of_corner_[chiefs[i]] = std::uint8_t(slots[i]);
    neighbours_[slots[i]] = corners_[chiefs[i]];
  }
  for (std::size_t i = 0; i < corners - thirds_; ++i)
    slot_of_corner_[i] = slot_of_corner_[chief_of[i]];
  return true;
}

/// Finds the cell across each face. False unless every edge has two.
bool SmallLink::join_faces() {
  constexpr unsigned kOneCell = 256;
  std::array<std::uint16_t, 256> sums{};
  const std::size_t tops = tops_, cells = tops + seconds_;
  std::size_t faces = 0;
  const auto add = [&](std::size_t cell, unsigned a, unsigned b) {
    sums[16 * a + b] = std::uint16_t(sums[16 * a + b] + kOneCell + cell);
    edge_of_face_[faces] = std::uint8_t(16 * a + b);
    cell_across_[faces++] = std::uint8_t(cell);
  };
  const std::uint8_t* slot = slot_of_corner_.data();
  for (std::size_t i = 0; i < tops; ++i, slot += 3) {
    const unsigned a = slot[0], b = slot[1], c = slot[2];
    add(i, a, b), add(i, a, c), add(i, b, c);
  }
  for (std::size_t i = tops; i < cells; ++i, slot += 2) add(i, slot[0], slot[1]);

  unsigned all = 0;
  for (std::size_t face = 0; face < faces; ++face) {
    const unsigned other = sums[edge_of_face_[face]] - 2 * kOneCell - cell_across_[face];
    cell_across_[face] = std::uint8_t(other);
    all |= other;
  }
  return all < kOneCell;
}

/// Pairs each tetrahedron of the lower star with the face through which a breadth-first search from
/// outside that star enters it. False if the search does not reach them all.
bool SmallLink::collapse() {
  const std::size_t tops = tops_;
  is_paired_.fill(false);
  std::uint64_t left = (std::uint64_t{1} << tops) - 1;
  std::array<std::uint8_t, kMaxCells + 1> queue, entry, origin;
  std::size_t entered = 0;
  const auto cross = [&](std::size_t cell, std::size_t face) {
    const std::uint8_t top = cell_across_[face];
    queue[entered] = top;
    entry[entered] = std::uint8_t(face);
    origin[entered] = std::uint8_t(cell);
    entered += left >> top & 1;
    left &= ~(std::uint64_t{1} << top);
  };
  for (std::size_t i = 0; i < seconds_; ++i) cross(tops + i, 3 * tops + i);
  for (std::size_t i = 0; i < entered; ++i) {
    const std::size_t top = queue[i];
    ascents_[cells_[top]] = cells_[origin[i]];
    is_paired_[edge_of_face_[entry[i]]] = true;
    cross(top, 3 * top), cross(top, 3 * top + 1), cross(top, 3 * top + 2);
  }
  return left == 0;
}

/// As Matcher does. Null if the edges that are left have a cycle.
const std::uint32_t* SmallLink::span_forest(Arena& arena) {
  const std::size_t faces = 3 * tops_ + seconds_;
  std::array<unsigned, kMaxVertices> adjacent{};
  for (std::size_t face = 0; face < faces; ++face) {
    const unsigned edge = edge_of_face_[face], is_left = !is_paired_[edge];
    adjacent[edge / 16] |= is_left << edge % 16;
    adjacent[edge % 16] |= is_left << edge / 16;
  }

  std::array<std::uint32_t, kMaxVertices> parents, roots;
  std::uint32_t components = 0;
  unsigned left = (1u << size_) - 1, reached = 0, done = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    const unsigned slot = lowest_bit(reached != done ? reached ^ done : left);
    // In a tree, the one neighbour that is done is the parent.
    if (const unsigned above = adjacent[slot] & done) {
      parents[slot] = lowest_bit(above);
    } else {
      parents[slot] = LowerStar::kRoot | components;
      roots[components++] = slot;
    }
    done |= 1u << slot;
    reached |= done | adjacent[slot];
    left &= ~reached;
  }
  if (faces / 2 - tops_ != size_ - components) return nullptr;
  using Words = LowerStar::Words;
  return LowerStar::pack(std::array<Words, LowerStar::kParts>{Words(neighbours_.data(), size_),
                                                              Words(parents.data(), size_),
                                                              Words(roots.data(), components)},
                         arena);
}

}  // namespace morse_sandwich
