// A Numbering is a hash table that numbers keys in the order in which they are first seen.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

template <class Key>
class Numbering {
 public:
  Numbering() { reserve(8); }

  /// Forgets the keys, at no cost for the size of the table.
  void clear() {
    keys_.clear();
    if (++generation_ == 0) table_.clear(), reserve(8);
  }

  /// The key's number; a new key gets `size()`.
  MORSE_SANDWICH_INLINE std::uint32_t operator()(Key key) {
    Slot& slot = view().find(key);
    if (slot.generation == generation_) return slot.number;
    const std::uint32_t number = size();
    slot = {key, number, generation_};
    keys_.push_back(key);
    if (number >= capacity_) [[unlikely]]
      reserve(2 * keys_.size());
    return number;
  }

  /// The key's number, or kNone if it has none.
  std::uint32_t find(Key key) const {
    const Slot& slot = const_cast<Numbering*>(this)->view().find(key);
    return slot.generation == generation_ ? slot.number : kNone;
  }

  /// Numbers many keys, with no branch on whether each is new.
  void number_all(std::span<const Key> keys, std::uint32_t* numbers) {
    std::uint32_t count = size();
    if (count + keys.size() > capacity_) reserve(count + keys.size());
    keys_.resize(count + keys.size());
    Key* const known = keys_.data();
    const View table = view();
    for (const Key key : keys) {
      Slot& slot = table.find(key);
      const std::uint32_t is_new = slot.generation != table.generation;
      const std::uint32_t number = slot.number + is_new * (count - slot.number);
      slot = {key, number, table.generation};
      known[count] = key;
      count += is_new;
      *numbers++ = number;
    }
    keys_.resize(count);
  }

  std::uint32_t size() const { return std::uint32_t(keys_.size()); }
  std::span<const Key> keys() const { return keys_; }

 private:
  struct Slot {
    Key key;
    std::uint32_t number, generation;
  };

  /// A copy of what a search needs, which a loop can keep in registers.
  struct View {
    Slot* slots;
    int shift;
    std::uint32_t generation;

    MORSE_SANDWICH_INLINE Slot& find(Key key) const {
      std::uint64_t hash = key * std::uint64_t{0x9E3779B97F4A7C15};
      // One test for "ours or vacant", as which of them it is can't be predicted.
      while (((slots[hash >> shift].key ^ key) &
              (Key{0} - (slots[hash >> shift].generation == generation))) != 0)
        hash += std::uint64_t{1} << shift;
      return slots[hash >> shift];
    }
  };

  View view() { return {table_.data(), shift_, generation_}; }

  MORSE_SANDWICH_NOINLINE void reserve(std::size_t keys) {
    // A small table can afford to be sparse, which makes the first probe nearly always the last.
    const std::size_t sparsity = keys < 256 ? 8 : 2;
    table_.assign(std::bit_ceil(sparsity * keys), {});
    capacity_ = table_.size() / sparsity;
    shift_ = 64 - std::countr_zero(table_.size());
    generation_ = 1;
    for (std::uint32_t i = 0; i < size(); ++i) view().find(keys_[i]) = {keys_[i], i, generation_};
  }

  Buffer<Key> keys_;
  std::vector<Slot> table_;
  std::size_t capacity_ = 0;
  int shift_ = 0;
  std::uint32_t generation_ = 1;
};

}  // namespace morse_sandwich
