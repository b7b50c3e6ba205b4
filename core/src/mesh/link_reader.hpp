// LinkReader builds a vertex's link from the simplices round it, if that link is a PlainLink.
#pragma once

#include "mesh/links.hpp"

namespace morse_sandwich {

/// One to a thread. A link that has the pattern of the last one, as in a lattice, gets its shape.
class LinkReader {
 public:
  static constexpr std::size_t kMaxCells = 64;

  LinkReader(std::size_t vertices, int dimension, Arena& arena)
      : dimension_(dimension), arena_(arena), marks_(vertices + 1, kUnmarked) {}

  /// `corners` has three other vertices for each cell, with kNone for each that it lacks. It gives
  /// the record of a PlainLink, or null if the link is not plain.
  const std::uint32_t* read(Vertex centre, std::span<Vertex> corners);

  /// Of the last link that `read` found plain: which neighbour a corner is, and its shape.
  std::size_t neighbour_at(std::size_t corner) const { return slots_[corner]; }
  const std::uint32_t* shared_shape() {
    shape_[0] |= PlainLink::kShared;
    return shape_;
  }

  /// The record of a link whose shape is known. It is null unless the neighbours all differ from
  /// one another and from the centre.
  const std::uint32_t* with_shape(Vertex centre, std::span<const Vertex> neighbours,
                                  const std::uint32_t* shape);

 private:
  static constexpr std::uint8_t kUnmarked = 0xFF;
  using Places = std::array<std::uint8_t, 3 * kMaxCells>;

  /// A byte for each vertex, and for kNone. That beats hashing, and is small beside the chains.
  auto marks() {
    return [bytes = marks_.data()](Vertex u) -> std::uint8_t& { return bytes[Vertex(u + 1)]; };
  }

  bool has_pattern(std::span<const Vertex> corners);
  void find_pattern(std::span<const Vertex> corners);
  std::uint32_t* make_shape();
  bool are_distinct(std::span<const Vertex> vertices, Vertex other);
  bool has_last_record(Vertex centre, std::span<const Vertex> neighbours,
                       const std::uint32_t* shape) const;
  const std::uint32_t* make_record(Vertex centre, std::span<const Vertex> neighbours,
                                   const std::uint32_t* shape);

  int dimension_;
  Arena& arena_;

  /// The pattern: which neighbour each corner is, and the first corner of each neighbour.
  std::size_t corners_ = 0, size_ = 0;
  Places slots_, chiefs_;
  std::uint32_t* shape_ = nullptr;
  const std::uint32_t* last_record_ = nullptr;

  /// All are kUnmarked between one link and the next.
  Buffer<std::uint8_t> marks_;
};

}  // namespace morse_sandwich
