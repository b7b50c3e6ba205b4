// An Arena allocates many small records, which are all freed together.
#pragma once

#include <algorithm>
#include <cstdint>

#include "morse_sandwich/buffer.hpp"

namespace morse_sandwich {

/// On cache lines of its own, as each thread fills one.
class alignas(128) Arena {
 public:
  /// The words never move.
  std::uint32_t* allocate(std::size_t words) {
    if (words > left_) {
      block_size_ = std::min(4 * block_size_, kLargestBlock);
      left_ = std::max(words, block_size_);
      next_ = blocks_.emplace_back(left_).data();
    }
    left_ -= words;
    next_ += words;
    return next_ - words;
  }

 private:
  static constexpr std::size_t kLargestBlock = 1 << 20;

  std::vector<Buffer<std::uint32_t>> blocks_;
  std::uint32_t* next_ = nullptr;
  std::size_t left_ = 0, block_size_ = 256;
};

}  // namespace morse_sandwich
