// Lists stores a list of items for each key. A counting sort lays them end to end.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>

#include "morse_sandwich/buffer.hpp"

namespace morse_sandwich {

template <class T>
class Lists {
 public:
  Lists() = default;

  template <class Entries>
  Lists(std::size_t keys, Entries&& entries) {
    assign(keys, entries);
  }

  /// `entries(add)` must call `add(key, item)` for each entry, the same way each time.
  /// It may do so on many threads, if each key keeps to one.
  template <class Entries>
  void assign(std::size_t keys, Entries&& entries) {
    starts_.assign(keys + 2, 0);
    entries([&](std::size_t key, T) { ++starts_[key + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_.resize(starts_.back());
    entries([&](std::size_t key, T item) { items_[starts_[key + 1]++] = item; });
  }

  std::span<const T> operator[](std::size_t key) const {
    return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
  }

 private:
  Buffer<std::size_t> starts_;
  Buffer<T> items_;
};

using ListsByVertex = Lists<std::uint32_t>;

}  // namespace morse_sandwich
