// A front holds the edges of a boundary during homologous propagation, and gives the last of them
// first.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>

#include "pairing/domain.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {

/// A sum of edges modulo 2. The edges of one vertex are a bundle of bits in a hash table, where
/// they cancel at once, and a heap keeps the bundles in order. A vertex has a bundle per 32 slots.
class Front {
 public:
  using Words = std::span<const std::uint32_t>;

  explicit Front(const Field& field) : field_(field) { resize(kSmallTable); }

  bool empty() const { return heap_.empty(); }

  Vertex top() const {
    assert(!empty());
    return top_of(Name(heap_[0]));
  }

  /// Whether a bundle still has `v`, or a later vertex, as its top.
  bool reaches(Vertex v) const { return !empty() && heap_[0] >= entry_of(name_of(v, 0)); }

  void add(LowerEdge edge) { add(name_of(edge.top, edge.slot / 32), 1u << edge.slot % 32); }

  /// Adds what `drain` wrote.
  void add(Words words) {
    for (std::size_t i = 0; i < words.size(); i += 3)
      add(name_of(words[i], words[i + 1]), words[i + 2]);
  }

  /// Removes the edges of the top vertex. Gives that vertex, and their slots, which may be none.
  MORSE_SANDWICH_INLINE Vertex pop(std::vector<std::uint32_t>& slots) {
    const Vertex v = top();
    slots.clear();
    ++pops_;
    do {
      const auto name = Name(heap_[0]);
      for_each_bit(take(name), [&](unsigned bit) { slots.push_back(32 * group_of(name) + bit); });
      pop_entry();
    } while (!empty() && top() == v);
    return v;
  }

  /// Whether so many pops have cost as much as it does to drain the sum and add it again.
  bool is_worth_sliding(std::size_t pops) const { return pops > 16 + heap_.size() / 2; }
  std::size_t pops_since_drained() const { return pops_; }

  /// Moves the sum to the end of `words`.
  void drain(std::vector<std::uint32_t>& words) {
    drain_bundles([&](Words bundle) { words.insert(words.end(), bundle.begin(), bundle.end()); });
  }

  template <std::invocable<LowerEdge> OnEdge>
  void drain(OnEdge&& on_edge) {
    drain_bundles([&](Words bundle) { for_each_edge(bundle, on_edge); });
  }

  template <class OnEdge>
  static void for_each_edge(Words words, OnEdge&& on_edge) {
    for (std::size_t i = 0; i < words.size(); i += 3)
      for_each_bit(words[i + 2],
                   [&](unsigned bit) { on_edge(LowerEdge{words[i], 32 * words[i + 1] + bit}); });
  }

 private:
  /// The top's tie, and which 32 slots.
  using Name = std::uint64_t;
  /// The top's key and then the name, so that a comparison needs no branch.
  using Entry = Uint128;
  struct Bundle {
    Name name;
    std::uint32_t bits;
  };
  static constexpr Name kVacant = ~Name{0};
  static constexpr std::size_t kSmallTable = 128;

  Name name_of(Vertex top, std::uint32_t group) const {
    return Name{field_.tie(top)} << 32 | group;
  }
  Vertex top_of(Name name) const { return field_.tie(Vertex(name >> 32)); }
  static std::uint32_t group_of(Name name) { return std::uint32_t(name); }
  MORSE_SANDWICH_INLINE Entry entry_of(Name name) const {
    return Entry{field_.key(top_of(name))} << 64 | name;
  }

  template <class OnBundle>
  void drain_bundles(OnBundle&& on_bundle) {
    for (const Entry entry : heap_)
      if (const std::uint32_t bits = take(Name(entry)))
        on_bundle(std::array{top_of(Name(entry)), group_of(Name(entry)), bits});
    const bool is_too_large = table_.size() > 64 * (heap_.size() + kSmallTable);
    heap_.clear();
    pops_ = 0;
    if (is_too_large) resize(kSmallTable);
  }

  std::size_t home(Name name) const {
    return (name ^ name >> 32) * std::uint64_t{0x9E3779B97F4A7C15} >> shift_;
  }

  std::size_t find(Name name) const {
    std::size_t at = home(name);
    // One test for "ours or vacant", as which of them it is can't be predicted.
    while (std::min(table_[at].name ^ name, ~table_[at].name) != 0) at = (at + 1) & mask_;
    return at;
  }

  void add(Name name, std::uint32_t bits) {
    Bundle& bundle = table_[find(name)];
    bundle.bits ^= bits;
    if (bundle.name == name) return;
    bundle.name = name;
    const Entry entry = entry_of(name);
    heap_.push_back(entry);
    sift_up(heap_.size() - 1, entry);
    if (4 * heap_.size() > mask_) resize(4 * table_.size());
  }

  std::uint32_t take(Name name) {
    std::size_t hole = find(name);
    assert(table_[hole].name == name);  // The heap and the table hold the same names.
    const std::uint32_t bits = table_[hole].bits;
    // Close the gap, so that no search stops at it too soon.
    for (std::size_t at = hole; at = (at + 1) & mask_, table_[at].name != kVacant;)
      if (((at - home(table_[at].name)) & mask_) >= ((at - hole) & mask_))
        table_[hole] = table_[at], hole = at;
    table_[hole] = {kVacant, 0};
    return bits;
  }

  MORSE_SANDWICH_NOINLINE void resize(std::size_t size) {
    std::vector<Bundle> old(size, {kVacant, 0});
    old.swap(table_);
    mask_ = size - 1;
    shift_ = 64 - std::countr_zero(size);
    if (empty()) return;
    for (const Bundle& bundle : old)
      if (bundle.name != kVacant) table_[find(bundle.name)] = bundle;
  }

  void sift_up(std::size_t at, Entry entry) {
    for (; at > 0 && heap_[(at - 1) / 2] < entry; at = (at - 1) / 2)
      heap_[at] = heap_[(at - 1) / 2];
    heap_[at] = entry;
  }

  void pop_entry() {
    const std::size_t last = heap_.size() - 1;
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
  std::vector<Bundle> table_;
  std::size_t mask_ = 0, pops_ = 0;
  int shift_ = 0;
};

}  // namespace morse_sandwich
