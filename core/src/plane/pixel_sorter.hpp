// A PixelSorter sorts pixels into the order of the filtration, by a radix sort of 8-byte items.
#pragma once

#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// It keeps its memory from one sort to the next, as fresh pages cost as much as a pass.
class PixelSorter {
 public:
  /// No sort may have more than `most` pixels.
  PixelSorter(const Field& field, std::size_t most, Team& team)
      : field_(field), team_(team), items_(most), spare_(most) {}

  /// `pixels` come by ascending id, and may repeat. The result is in the order of the filtration,
  /// and the low half of each item is an index into `pixels`. It holds until the next sort.
  std::span<const std::uint64_t> sort(std::span<const Vertex> pixels);

 private:
  void pass(std::size_t count, int shift, int bits);
  void break_ties(std::span<const Vertex> pixels);

  const Field& field_;
  Team& team_;
  Buffer<std::uint64_t> items_, spare_;
};

}  // namespace morse_sandwich
