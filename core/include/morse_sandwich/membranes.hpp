// A membrane is the surface that fills a cycle when the cycle's class dies.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/simplices.hpp"

namespace morse_sandwich {

/// The arrays are borrowed.
struct MembraneRequest {
  /// They count the rows of dimension 1 from 0. An infinite class gets an empty membrane.
  std::span<const std::int64_t> classes;
  /// A cycle of any kind for each class, as in Cycles, with two vertex ids for each edge.
  std::span<const std::int64_t> offsets, edges;
  /// For each edge, the x, y and z by which smoothing moves its first vertex.
  std::span<const double> shifts;
  /// The simplices that a mesh was made from. A grid needs none.
  std::span<const Simplices> mesh;
  /// A membrane whose search needs more bytes than this is left out.
  std::size_t memory = SIZE_MAX;
};

/// Membrane i has the faces from face_offsets[i] up to face_offsets[i + 1], and the vertices
/// between its vertex_offsets likewise.
struct Membranes {
  /// The number of corners of each face: 4 on a grid of cubes that are joined by faces, or else 3.
  std::size_t width = 3;
  Buffer<std::int64_t> face_offsets, vertex_offsets;
  /// In order round each face. They count from the first vertex of the face's own membrane.
  Buffer<std::int64_t> corners;
  Buffer<std::int64_t> vertices;
  /// By vertex: how far smoothing moves it, in world coordinates.
  Buffer<std::array<double, 3>> shifts;
  /// By membrane: the area after smoothing. It is NaN for one that is empty or was left out.
  Buffer<double> areas;
};

}  // namespace morse_sandwich
