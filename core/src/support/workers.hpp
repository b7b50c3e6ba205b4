// These helpers give each of a team's threads its own scratch space, and fill or join buffers in
// parallel.
#pragma once

#include <atomic>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/packing.hpp"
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

template <class Part>
auto joined(std::span<const Part> parts, Team& team) {
  const Packing packing(parts.size(), team.grain(parts.size(), 1), team,
                        [&](std::size_t i) { return parts[i].size(); });
  Buffer<typename Part::value_type> all(packing.total());
  packing.fill(team, [&](std::size_t i, std::size_t& at) {
    std::ranges::copy(parts[i], all.data() + at);
    at += parts[i].size();
  });
  return all;
}

template <class T>
Buffer<T> filled(std::size_t size, T value, Team& team) {
  Buffer<T> buffer(size);
  // One huge page to a task, so that no two threads wait on the same page fault.
  team.slices(size, (1 << 21) / sizeof(T), [&](std::size_t begin, std::size_t end, unsigned) {
    std::fill(buffer.data() + begin, buffer.data() + end, value);
  });
  return buffer;
}

}  // namespace morse_sandwich
