// A hash table that numbers keys in the order in which they come.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

template <class Key>
class Numbering {
 public:
  Numbering() { clear(); }

  void clear(std::size_t expected = 16) {
    keys_.clear();
    rehash(std::bit_ceil(4 * expected + 4));
  }

  /// The key's number; a new key gets `size()`.
  std::uint32_t operator()(Key key) {
    std::uint32_t& number = find(key);
    if (number != kNone) return number;
    number = size();
    keys_.push_back(key);
    if (2 * keys_.size() > table_.size()) rehash(4 * table_.size());
    return size() - 1;
  }

  std::uint32_t size() const { return std::uint32_t(keys_.size()); }
  const std::vector<Key>& keys() const { return keys_; }

 private:
  std::uint32_t& find(Key key) {
    std::size_t at = (key * std::uint64_t{0x9E3779B97F4A7C15}) >> shift_;
    while (table_[at] != kNone && keys_[table_[at]] != key) at = (at + 1) & (table_.size() - 1);
    return table_[at];
  }

  void rehash(std::size_t slots) {
    table_.assign(slots, kNone);
    shift_ = 64 - std::countr_zero(slots);
    for (std::uint32_t i = 0; i < size(); ++i) find(keys_[i]) = i;
  }

  std::vector<Key> keys_;
  std::vector<std::uint32_t> table_;
  int shift_ = 0;
};

}  // namespace morse_sandwich
