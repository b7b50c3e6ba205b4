// A Packing lays items of different sizes end to end in one array, in parallel.
#pragma once

#include <cassert>
#include <numeric>
#include <vector>

#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// Lays out items of varying size end to end, in parallel.
class Packing {
 public:
  template <class SizeOf>
  Packing(std::size_t items, std::size_t grain, Team& team, SizeOf&& size_of)
      : items_(items), grain_(grain), starts_((items + grain - 1) / grain + 1, 0) {
    team.slices(items, grain, [&](std::size_t begin, std::size_t end, unsigned) {
      std::size_t sum = 0;
      for (std::size_t i = begin; i < end; ++i) sum += size_of(i);
      starts_[begin / grain + 1] = sum;
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  std::size_t total() const { return starts_.back(); }
  /// The position of each slice, and then the total.
  const std::vector<std::size_t>& starts() const { return starts_; }

  /// Calls `place(begin, end, position, size)` for each slice of the items.
  template <class Place>
  void fill_slices(Team& team, Place&& place) const {
    team.slices(items_, grain_, [&](std::size_t begin, std::size_t end, unsigned) {
      const std::size_t slice = begin / grain_;
      place(begin, end, starts_[slice], starts_[slice + 1] - starts_[slice]);
    });
  }

  /// Calls `place(item, position)`, which must advance `position` by the item's size.
  template <class Place>
  void fill(Team& team, Place&& place) const {
    team.slices(items_, grain_, [&](std::size_t begin, std::size_t end, unsigned) {
      std::size_t position = starts_[begin / grain_];
      for (std::size_t i = begin; i < end; ++i) place(i, position);
      assert(position == starts_[begin / grain_ + 1]);
    });
  }

 private:
  std::size_t items_, grain_;
  std::vector<std::size_t> starts_;
};

}  // namespace morse_sandwich
