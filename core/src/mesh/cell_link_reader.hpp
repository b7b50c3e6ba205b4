// CellLinkReader finds a vertex's link from the cut cells round it. It seldom needs to look at
// their simplices.
#pragma once

#include "mesh/chains.hpp"
#include "mesh/link_reader.hpp"

namespace morse_sandwich {

/// One to a thread. The link's pattern follows from how each cell is cut, the vertex's place in it,
/// and which of the cells' ids are equal. Few patterns occur, so they are remembered.
class CellLinkReader {
 public:
  CellLinkReader(const CellChains& chains, std::size_t vertices, Arena& arena)
      : chains_(chains), reader_(vertices, chains.dimension, arena), patterns_(kPatterns) {}

  /// As LinkReader::read.
  const std::uint32_t* read(Vertex centre);

 private:
  static constexpr std::size_t kMaxCells = LinkReader::kMaxCells, kWidth = CellChains::kWidth;
  static constexpr std::size_t kPatterns = 512, kMaxPatternCells = 24;

  struct Use {
    const Cut* cut;
    std::size_t place;

    bool operator==(const Use&) const = default;
  };

  /// A position is an index into `ids_`.
  struct Pattern {
    /// Of the uses that last led here. A pattern is made only when the same ones come again.
    std::uint64_t hash = 0;
    std::vector<Use> uses;
    const std::uint32_t* shape = nullptr;
    /// The first position of each neighbour, and the pairs of positions that have the same one.
    std::vector<std::uint8_t> firsts;
    std::vector<std::array<std::uint8_t, 2>> equals;
  };

  const std::uint32_t* read_as(const Pattern& pattern, Vertex centre);
  const std::uint32_t* read_simplices(Vertex centre, Pattern* to_learn);

  const CellChains& chains_;
  LinkReader reader_;
  std::vector<Pattern> patterns_;
  /// The pattern of `uses_`, if it is known.
  const Pattern* last_ = nullptr;

  /// The cells round the vertex that is being read.
  std::size_t count_ = 0;
  std::array<Use, kMaxCells> uses_{};
  std::array<Vertex, kWidth * kMaxCells> ids_{};
};

}  // namespace morse_sandwich
