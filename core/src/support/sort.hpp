// These functions sort vertices into the order of the filtration.
#pragma once

#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

struct SortItem {
  std::uint64_t key;
  Vertex vertex;
  /// Carried along for the caller.
  std::uint32_t payload;
};

/// A stable radix sort by key.
void sort_by_key(Buffer<SortItem>& items, Team& team);

/// Sorts `vertices`, which come by ascending id. Each carries `payload(vertex)`.
template <class Payload>
Buffer<SortItem> sort_vertices(std::span<const Vertex> vertices, const Field& field, Team& team,
                               Payload&& payload) {
  Buffer<SortItem> items(vertices.size());
  team.each(vertices.size(), [&](std::size_t i) {
    const Vertex v = vertices[field.superlevel ? vertices.size() - 1 - i : i];
    items[i] = {field.key(v), v, payload(v)};
  });
  sort_by_key(items, team);
  return items;
}

}  // namespace morse_sandwich
