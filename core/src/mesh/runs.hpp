// In the structured parts of a mesh, consecutive cells and vertices are shifted copies of one
// another. Runs finds those.
#pragma once

#include "mesh/rows.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {

/// A cell *follows* the one before it if it is cut alike, and each of its ids is one higher. A
/// vertex v follows v - 1 if its cells are exactly those that follow the cells of v - 1. The two
/// then have the same link, but for a shift by one. So only the first link of a run is read.
class Runs {
 public:
  Runs(std::span<const Simplices> groups, std::size_t vertices, Team& team);

  /// The length of the run from cell c on, up to `most`. Cells are counted across the groups.
  std::size_t cells_from(std::size_t c, std::size_t most) const {
    std::size_t length = 1;
    while (has_any() && length < most && cell_follows_[c + length]) ++length;
    return length;
  }

  bool starts_run(Vertex v) const { return !has_any() || starts_run_[v]; }
  bool has_any() const { return !starts_run_.empty(); }

  /// A bit for each of at most 64 vertices from `first` on, which is set if it starts a run.
  std::uint64_t starts_among(Vertex first, std::size_t count) const {
    checked_vertex(std::int64_t(first + count - 1), starts_run_.size() - kPadding);
    std::array<std::uint8_t, 64> flags;
    std::copy_n(&starts_run_[first], 64, flags.begin());
    return gather_bits(flags, 0) & ~std::uint64_t{0} >> (64 - count);
  }

  /// The number of vertices in the run that starts at `first`, which some cell must use.
  std::size_t length(Vertex first) const {
    Vertex stop = first + 1;
    while (!starts_run(stop)) ++stop;
    return stop - first;
  }

 private:
  static constexpr std::size_t kPadding = 64;

  /// Both are empty if the mesh has too few runs to gain by them.
  Buffer<std::uint8_t> cell_follows_, starts_run_;
};

}  // namespace morse_sandwich
