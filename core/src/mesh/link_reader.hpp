// From the cells round a vertex to its link, if that is plain.
#pragma once

#include "mesh/links.hpp"

namespace morse_sandwich {

/// One to a thread. A link that has the pattern of the last one, as in a lattice, gets its shape.
class LinkReader {
 public:
  static constexpr std::size_t kMaxCells = 64;

  LinkReader(int dimension, Arena& arena) : dimension_(dimension), arena_(arena) {}

  /// `corners` has three other vertices for each cell, with kNone for each that it lacks.
  PlainLink read(Vertex centre, std::span<Vertex> corners);

 private:
  static constexpr unsigned kHashBits = 12;
  using Places = std::array<std::uint8_t, 3 * kMaxCells>;

  bool has_pattern(std::span<const Vertex> corners);
  bool find_pattern(std::span<const Vertex> corners, std::uint32_t multiplier);
  const std::uint32_t* make_shape();
  bool is_sphere_or_disc(const Places& slots, Neighbours& rim) const;

  int dimension_;
  Arena& arena_;

  /// The pattern. Of the corners that are one vertex, the last is the chief.
  std::size_t corners_ = 0, size_ = 0;
  Places chief_of_, chiefs_;
  const std::uint32_t* shape_ = nullptr;

  /// Every entry that is read was written just before, so it is never cleared.
  std::array<std::uint8_t, 1 << kHashBits> by_hash_;
};

}  // namespace morse_sandwich
