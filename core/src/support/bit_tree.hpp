// A BitTree is a set of integers that can quickly toggle a member and find the largest, as in PHAT
// (Bauer et al., 2017).
#pragma once

#include <cassert>
#include <cstdint>
#include <vector>

#include "support/bits.hpp"

namespace morse_sandwich {

/// A 64-ary tree of bits: each bit says whether the word below it is non-zero.
class BitTree {
 public:
  explicit BitTree(std::size_t size) {
    do {
      size = size / 64 + 1;
      levels_.emplace_back(size, 0);
    } while (size > 1);
  }

  bool empty() const { return levels_.back()[0] == 0; }

  void toggle(std::uint32_t i) {
    bool changed = true;
    for (auto& level : levels_) {
      std::uint64_t& word = level[i / 64];
      const bool was_empty = word == 0;
      word ^= std::uint64_t{changed} << i % 64;
      changed = was_empty != (word == 0);
      i /= 64;
    }
  }

  std::uint32_t max() const {
    assert(!empty());
    std::uint32_t i = 0;
    for (auto level = levels_.rbegin(); level != levels_.rend(); ++level)
      i = 64 * i + highest_bit((*level)[i]);
    return i;
  }

  /// Moves the members to `out`, largest first.
  void drain(std::vector<std::uint32_t>& out) { drain(levels_.size() - 1, 0, out); }

 private:
  void drain(std::size_t level, std::uint32_t i, std::vector<std::uint32_t>& out) {
    for (std::uint64_t& word = levels_[level][i]; word;) {
      const unsigned bit = highest_bit(word);
      word ^= std::uint64_t{1} << bit;
      if (level == 0)
        out.push_back(64 * i + bit);
      else
        drain(level - 1, 64 * i + bit, out);
    }
  }

  std::vector<std::vector<std::uint64_t>> levels_;
};

}  // namespace morse_sandwich
