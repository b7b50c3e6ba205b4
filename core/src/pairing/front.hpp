// The edges of a boundary under homologous propagation.
#pragma once

#include <algorithm>
#include <span>

#include "pairing/domain.hpp"

namespace morse_sandwich {

/// A sum of edges modulo 2, as a heap with the last vertex on top. Edges cancel as they come off.
class Front {
 public:
  explicit Front(const Field& field) : field_(field) {}

  bool empty() const { return heap_.empty(); }
  std::size_t size() const { return heap_.size(); }
  Vertex top() const { return edge_of(heap_[0]).top; }

  /// Whether an edge still has `v`, or a later vertex, as its top.
  bool reaches(Vertex v) const { return !empty() && heap_[0] >= entry_of({v, 0}); }

  void add(LowerEdge edge) {
    heap_.emplace_back();
    sift_up(heap_.size() - 1, entry_of(edge));
  }

  /// Removes the edges of the top vertex. Gives that vertex, and their slots, which may be none.
  Vertex pop(std::vector<std::uint32_t>& slots) {
    const Vertex v = top();
    slots.clear();
    do {
      const std::uint32_t slot = edge_of(heap_[0]).slot;
      if (!slots.empty() && slots.back() == slot)
        slots.pop_back();
      else
        slots.push_back(slot);
      pop_entry();
    } while (!empty() && top() == v);
    return v;
  }

  /// Moves the sum to `words`, as a top and a slot for each edge, last edge first.
  void drain(std::vector<std::uint32_t>& words) {
    std::sort(heap_.begin(), heap_.end(), std::greater{});
    for (std::size_t i = 0; i < size(); ++i) {
      if (i + 1 < size() && heap_[i] == heap_[i + 1]) {
        ++i;
      } else {
        words.push_back(edge_of(heap_[i]).top);
        words.push_back(edge_of(heap_[i]).slot);
      }
    }
    heap_.clear();
  }

  /// Adds what `drain` wrote.
  void add(std::span<const std::uint32_t> words) {
    for (std::size_t i = 0; i < words.size(); i += 2) add(LowerEdge{words[i], words[i + 1]});
  }

 private:
  /// Key, tie and slot in one number, so that a comparison needs no branch.
  __extension__ using Entry = unsigned __int128;

  Entry entry_of(LowerEdge edge) const {
    return Entry{field_.key(edge.top)} << 64 |
           (std::uint64_t{field_.tie(edge.top)} << 32 | edge.slot);
  }
  LowerEdge edge_of(Entry entry) const {
    return {field_.tie(Vertex(entry >> 32)), std::uint32_t(entry)};
  }

  void sift_up(std::size_t at, Entry entry) {
    for (; at > 0 && heap_[(at - 1) / 2] < entry; at = (at - 1) / 2)
      heap_[at] = heap_[(at - 1) / 2];
    heap_[at] = entry;
  }

  void pop_entry() {
    const std::size_t last = size() - 1;
    std::size_t hole = 0;
    for (std::size_t child; (child = 2 * hole + 1) < last; hole = child) {
      child += heap_[child] < heap_[child + 1];
      heap_[hole] = heap_[child];
    }
    if (hole != last) sift_up(hole, heap_[last]);
    heap_.pop_back();
  }

  Field field_;
  std::vector<Entry> heap_;
};

}  // namespace morse_sandwich
