// From the cells round a vertex to its link, if that is plain.
#pragma once

#include "mesh/links.hpp"

namespace morse_sandwich {

/// One to a thread. A link that has the pattern of the last one, as in a lattice, gets its shape.
class LinkReader {
 public:
  static constexpr std::size_t kMaxCells = 64;

  LinkReader(std::size_t vertices, int dimension, Arena& arena)
      : dimension_(dimension), arena_(arena), marks_(vertices + 1, kUnmarked) {}

  /// `corners` has three other vertices for each cell, with kNone for each that it lacks.
  PlainLink read(Vertex centre, std::span<Vertex> corners);

 private:
  static constexpr std::uint8_t kUnmarked = 0xFF;
  using Places = std::array<std::uint8_t, 3 * kMaxCells>;

  /// A byte for each vertex, and for kNone. That beats hashing, and is small beside Chains.
  auto marks() {
    return [bytes = marks_.data()](Vertex u) -> std::uint8_t& { return bytes[Vertex(u + 1)]; };
  }

  bool has_pattern(std::span<const Vertex> corners);
  void find_pattern(std::span<const Vertex> corners);
  const std::uint32_t* make_shape();

  int dimension_;
  Arena& arena_;

  /// The pattern: which neighbour each corner is, and the first corner of each neighbour.
  std::size_t corners_ = 0, size_ = 0;
  Places slots_, chiefs_;
  const std::uint32_t* shape_ = nullptr;

  /// All are kUnmarked between one link and the next.
  Buffer<std::uint8_t> marks_;
};

}  // namespace morse_sandwich
