// MeshBoundary finds where a mesh's cells touch without sharing their vertices.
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

  /// `coordinates` has x, y and z for each point. The links of this same mesh save most of the
  /// time.
  MeshBoundary(std::span<const Simplices> mesh, const Field& coordinates, Team& team,
               const Links* links = nullptr);
  ~MeshBoundary();

  /// Rows of `width()` vertex ids, in ascending order.
  const Buffer<Vertex>& facets() const { return facets_; }
  std::size_t width() const { return width_; }
  Buffer<Vertex> vertices() const;

  /// For each place, the lowest of the boundary's vertices that lies there, or -1. It measures with
  /// the tolerance of the boundary vertex that is given with the place.
  Buffer<std::int64_t> vertices_at(std::span<const Metric::Point> places,
                                   std::span<const Vertex> like, Team& team) const;
  Buffer<Hanging> hanging_vertices(Team& team) const;
  /// Whether some vertex hangs, or lies at the same place as another.
  bool touches_itself(Team& team) const;

 private:
  struct Index;

  template <class OnContact, class IsDone>
  void for_each_contact(Team& team, OnContact&& on_contact, IsDone&& is_done) const;

  std::size_t width_ = 0;
  Buffer<Vertex> facets_;
  std::unique_ptr<Index> index_;
};

}  // namespace morse_sandwich
