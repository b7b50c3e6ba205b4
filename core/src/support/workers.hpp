// Helpers for the tasks of a team.
#pragma once

#include <atomic>
#include <memory>
#include <numeric>
#include <vector>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// Scratch space for each worker, made on first use and on cache lines of its own.
template <class T>
class PerWorker {
 public:
  explicit PerWorker(const Team& team) : slots_(team.size()) {}

  template <class... Arguments>
  T& get(unsigned worker, Arguments&&... arguments) {
    auto& slot = slots_[worker];
    if (!slot) slot.reset(new Slot{T(std::forward<Arguments>(arguments)...)});
    return slot->value;
  }

 private:
  struct alignas(128) Slot {
    T value;
  };
  std::vector<std::unique_ptr<Slot>> slots_;
};

template <class T>
Buffer<T> filled(std::size_t size, T value, Team& team) {
  Buffer<T> buffer(size);
  // One huge page to a task, so that no two threads wait on the same page fault.
  team.slices(size, (1 << 21) / sizeof(T), [&](std::size_t begin, std::size_t end, unsigned) {
    std::fill(buffer.data() + begin, buffer.data() + end, value);
  });
  return buffer;
}

/// Lays out items of varying size end to end, in parallel.
class Layout {
 public:
  template <class SizeOf>
  Layout(std::size_t items, std::size_t grain, Team& team, SizeOf&& size_of)
      : items_(items), grain_(grain), starts_((items + grain - 1) / grain + 1, 0) {
    team.slices(items, grain, [&](std::size_t begin, std::size_t end, unsigned) {
      std::size_t sum = 0;
      for (std::size_t i = begin; i < end; ++i) sum += size_of(i);
      starts_[begin / grain + 1] = sum;
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  std::size_t total() const { return starts_.back(); }

  /// Calls `place(item, position)`, which must advance `position` by the item's size.
  template <class Place>
  void fill(Team& team, Place&& place) const {
    team.slices(items_, grain_, [&](std::size_t begin, std::size_t end, unsigned) {
      std::size_t position = starts_[begin / grain_];
      for (std::size_t i = begin; i < end; ++i) place(i, position);
    });
  }

 private:
  std::size_t items_, grain_;
  std::vector<std::size_t> starts_;
};

}  // namespace morse_sandwich
