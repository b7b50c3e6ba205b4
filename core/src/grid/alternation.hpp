// This file applies the elder rule on a line, whose minima and maxima alternate (Glisse, 2023).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace morse_sandwich {

/// A neighbouring minimum and maximum are a persistence pair if both lie between the two extrema
/// beside them. That needs no wider context, so each stretch of a line is reduced by itself first.
///
/// The low 32 bits of a height break ties, and name the extremum. A minimum's height is inverted,
/// so that larger is always more extreme.
template <class Height>
class Alternation {
 public:
  /// `killers[name ^ flip]` gets the name of the maximum that kills the minimum.
  Alternation(std::int64_t* killers, std::uint32_t flip) : killers_(killers), flip_(flip) {}

  /// Gives what is left over, whose killers are undefined. It overwrites `heights`.
  std::vector<Height> cancel(std::span<Height> heights, bool minimum_first) const {
    // Passes without branches are fastest on noise. A stack then finishes any input in linear time.
    for (std::size_t before = 2 * heights.size();
         heights.size() > 16 && 4 * heights.size() < 3 * before;) {
      before = heights.size();
      heights = heights.first(cancel_at_once(heights, minimum_first ? 2 : 3));
    }
    std::size_t size = 0;
    for (const Height next : heights) {
      for (; size >= 3 && heights[size - 2] <= next && heights[size - 1] <= heights[size - 3];
           size -= 2) {
        const bool minimum_last = size % 2 == minimum_first;
        kill(heights[size - 2 + minimum_last], heights[size - 1 - minimum_last]);
      }
      heights[size++] = next;
    }
    return {heights.data(), heights.data() + size};
  }

  void kill(Height minimum, Height maximum) const {
    killers_[std::uint32_t(minimum) ^ flip_] = std::uint32_t(maximum);
  }

 private:
  /// Tries to pair each minimum from place `first` on with the lower maximum beside it. Removing a
  /// pair never undoes another, so all are judged on the input. Gives the number that are kept.
  std::size_t cancel_at_once(std::span<Height> heights, std::size_t first) const {
    const Alternation local = *this;
    Height *in = &heights[first], *out = in, previous = in[-2], left = in[-1], kept = left;
    for (const Height* const stop = &heights[heights.size() - 2]; in < stop; in += 2) {
      const Height minimum = in[0], right = in[1];
      const bool leftwards = left < right;
      const bool goes = (leftwards & (minimum < previous)) | (!leftwards & (minimum < in[2]));
      local.kill(minimum, std::min(left, right));
      out[0] = minimum;
      // If it goes, the higher of the two maxima that meet stays.
      out += 2 * std::size_t{!goes};
      out[-1] = kept = std::max(right, kept & (Height{0} - goes));
      previous = minimum, left = right;
    }
    return std::size_t(std::copy(in, heights.data() + heights.size(), out) - heights.data());
  }

  std::int64_t* killers_;
  std::uint32_t flip_;
};

}  // namespace morse_sandwich
