// A list of numbers for each vertex, end to end.
#pragma once

#include <numeric>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

class ListsByVertex {
 public:
  ListsByVertex() = default;

  /// `entries(add)` must call `add(vertex, number)` for each entry, the same way each time.
  /// It may do so on many threads, if each vertex keeps to one.
  template <class Entries>
  ListsByVertex(std::size_t vertices, Entries&& entries) : starts_(vertices + 2, 0) {
    entries([&](std::size_t v, std::uint32_t) { ++starts_[v + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    numbers_.resize(starts_.back());
    entries([&](std::size_t v, std::uint32_t number) { numbers_[starts_[v + 1]++] = number; });
  }

  std::span<const std::uint32_t> operator[](Vertex v) const {
    return {numbers_.data() + starts_[v], numbers_.data() + starts_[v + 1]};
  }

 private:
  Buffer<std::size_t> starts_;
  Buffer<std::uint32_t> numbers_;
};

}  // namespace morse_sandwich
