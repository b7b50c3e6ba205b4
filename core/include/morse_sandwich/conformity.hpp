// Where a mesh's cells touch without sharing their vertices.
#pragma once

#include <memory>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/metric.hpp"
#include "morse_sandwich/simplices.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

class Links;

/// The facets that just one of a mesh's top simplices has. Where cells touch but don't conform,
/// both sides are among them.
///
/// Two things touch if they are within the rounding of a file's coordinates, and also within a
/// hundredth of the shortest edge there. So the thin cells of a boundary layer stay apart.
class MeshBoundary {
 public:
  /// A vertex that lies on a facet without being one of its corners. Bit i of `corners` is set if
  /// corner i is among those of the edge or triangle that it lies within.
  struct Hanging {
    std::int64_t vertex, facet, corners;
  };

  /// The metric must have points, and outlive this. The links of this same mesh save most of the
  /// time.
  MeshBoundary(std::span<const Simplices> mesh, const Metric& metric, Team& team,
               const Links* links = nullptr);
  ~MeshBoundary();

  /// Rows of `width()` vertex ids, in ascending order.
  const Buffer<Vertex>& facets() const { return facets_; }
  std::size_t width() const { return width_; }
  const Buffer<Vertex>& vertices() const { return vertices_; }

  /// For each place, the lowest of the boundary's vertices that lies there, or -1. It measures with
  /// the tolerance of the vertex that is given with the place.
  Buffer<std::int64_t> vertices_at(std::span<const Metric::Point> places,
                                   std::span<const Vertex> like, Team& team) const;
  Buffer<Hanging> hanging_vertices(Team& team) const;

 private:
  class Tree;

  void find_facets(const Simplices& near, std::span<const std::uint8_t> is_on, std::size_t top,
                   double extent, Team& team);

  const Metric& metric_;
  std::size_t width_ = 0;
  Buffer<Vertex> facets_, vertices_;
  Buffer<float> tolerances_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace morse_sandwich
