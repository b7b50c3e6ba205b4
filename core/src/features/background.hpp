// This file divides a grid's background among the basins. The background is the plateau at the
// field's last value. Its exits are the vertices of that value which have a lower neighbour.
//
// No vertex is higher, so exits enclose the background on all sides, and the straight line to the
// nearest exit never leaves it. A distance transform can then replace the search in plateaus.hpp,
// and is much quicker as it streams through memory.
#pragma once

#include <optional>

#include "grid/lattice.hpp"
#include "pairing/descent.hpp"

namespace morse_sandwich {

class Background {
 public:
  /// Points each vertex of the background straight at its nearest exit, and marks it as shared.
  /// `last` is the last vertex, and no vertex may be removed. It does nothing if the background is
  /// small, or if the grid is periodic or is not a box with right angles.
  static std::optional<Background> share(const Lattice& lattice, const Field& field, Vertex last,
                                         const Metric& metric, Descent& descent, Team& team);

  /// The set of voxels that are nearest to one exit can be so thin that it falls apart. This gives
  /// each stray voxel to a basin beside it, so that every basin is connected.
  void reconnect(std::span<std::uint32_t> basins, Team& team);

  /// It grows with the distance from a vertex to its exit, and is 0 outside the background.
  float squared_distance(Vertex v) const { return squares_[v]; }

 private:
  /// By axis of the lattice, the positions along it.
  using Ticks = std::array<std::vector<double>, 3>;

  Background(const Lattice& lattice, Ticks ticks, std::size_t size)
      : lattice_(lattice), ticks_(std::move(ticks)), exits_(size), squares_(size) {}

  template <class IsBackground>
  void sweep_last_axis(IsBackground is_background, Team& team);
  void transform_other_axes(Descent& descent, Team& team);
  Buffer<Vertex> find_strays(std::span<const std::uint32_t> basins, Team& team) const;
  double squared_length(const Lattice::Index& from, Vertex to) const;

  Lattice lattice_;
  Ticks ticks_;
  Buffer<Vertex> exits_;
  /// By vertex, the squared distance to its exit.
  Buffer<float> squares_;
};

}  // namespace morse_sandwich
