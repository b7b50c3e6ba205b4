// An IndexedSet is a set of vertices that can give the rank of any member in constant time.
#pragma once

#include "morse_sandwich/field.hpp"
#include "support/bits.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

class IndexedSet {
 public:
  IndexedSet() = default;

  /// Bit v % 64 of word v / 64 says whether v is a member.
  IndexedSet(Buffer<std::uint64_t> bitmap, Team& team)
      : bitmap_(std::move(bitmap)), members_before_(bitmap_.size()) {
    const Packing packing(bitmap_.size(), 1 << 12, team,
                          [&](std::size_t word) { return count_bits(bitmap_[word]); });
    members.resize(packing.total());
    packing.fill(team, [&](std::size_t word, std::size_t& at) {
      members_before_[word] = std::uint32_t(at);
      for_each_bit(bitmap_[word], [&](unsigned bit) { members[at++] = Vertex(64 * word + bit); });
    });
  }

  bool contains(Vertex v) const { return bitmap_[v / 64] >> v % 64 & 1; }

  /// How many members are smaller than `v`.
  MORSE_SANDWICH_INLINE std::uint32_t place(Vertex v) const {
    const std::uint64_t earlier = bitmap_[v / 64] & ((std::uint64_t{1} << v % 64) - 1);
    return members_before_[v / 64] + count_bits(earlier);
  }

  void prefetch(Vertex v) const {
    morse_sandwich::prefetch(&bitmap_[v / 64]);
    morse_sandwich::prefetch(&members_before_[v / 64]);
  }

  /// In ascending order.
  Buffer<Vertex> members;

 private:
  Buffer<std::uint64_t> bitmap_;
  Buffer<std::uint32_t> members_before_;
};

}  // namespace morse_sandwich
