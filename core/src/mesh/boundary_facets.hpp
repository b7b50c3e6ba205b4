// BoundaryFacets finds the facets that belong to only one of a mesh's top simplices.
#pragma once

#include "mesh/links.hpp"
#include "mesh/rows.hpp"

namespace morse_sandwich {

struct BoundaryFacets {
  /// The links, if there are any, must be those of a solid mesh. A plain link tells the facets at
  /// its centre, so only the simplices round the other vertices are read.
  BoundaryFacets(std::span<const Simplices> mesh, std::size_t vertices, const Links* links,
                 Team& team);

  /// Rows of `width` vertex ids. Each row is in ascending order.
  Buffer<Vertex> facets;
  std::size_t width = 1;
  /// The simplices that were read: all those at a boundary vertex that has no plain link.
  Buffer<Corners> near;
};

}  // namespace morse_sandwich
