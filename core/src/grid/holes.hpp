// Holes finds the connected parts of the vertices that a mask removes from a grid.
#pragma once

#include "grid/lower_masks.hpp"
#include "support/indexed_set.hpp"

namespace morse_sandwich {

/// Hole 0 is the outside, with all that touches it.
class Holes {
 public:
  template <class Mask>
  Holes(const Lattice& lattice, const LowerMasks<Mask>& gradient, Team& team);

  std::uint32_t count() const { return count_; }
  std::uint32_t of(Vertex removed) const { return holes_[run_of(removed)]; }

 private:
  /// A run is the removed vertices that follow one another along x. They count from 1.
  std::uint32_t run_of(Vertex removed) const { return starts_.place(removed + 1); }

  IndexedSet starts_;
  Buffer<std::uint32_t> holes_;
  std::uint32_t count_ = 1;
};

}  // namespace morse_sandwich
