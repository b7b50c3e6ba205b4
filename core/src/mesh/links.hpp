// The links of a mesh's vertices, as bit sets. They depend on the cells alone.
#pragma once

#include "morse_sandwich/sandwich.hpp"
#include "support/arena.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {

/// Bit k stands for neighbour k.
using Neighbours = std::uint32_t;

/// The graph of a link. It is plain if it is small and, in a mesh that has tetrahedra, is a sphere
/// or a disc. The graph alone then tells the topology of any lower link.
struct PlainLink {
  static constexpr unsigned kMaxSize = 32;

  explicit operator bool() const { return shape; }
  unsigned size() const { return shape[0]; }
  /// The neighbours on the boundary of a disc.
  Neighbours rim() const { return shape[1]; }
  Neighbours adjacent(unsigned k) const { return shape[2 + k]; }

  /// Gives the edges round `island`: those that are opposite it in exactly one triangle. False if
  /// the graph can't tell, as three neighbours that are all adjacent need not be a triangle.
  template <class OnEdge>
  bool outline(Neighbours island, OnEdge&& on_edge) const {
    Neighbours shore = 0;
    for_each_bit(island, [&](unsigned k) { shore |= adjacent(k) & ~island; });
    bool is_sure = true;
    for_each_bit(shore, [&](unsigned a) {
      for_each_bit(adjacent(a) & shore & ((1u << a) - 1), [&](unsigned b) {
        const Neighbours apexes = adjacent(a) & adjacent(b), inside = apexes & island;
        if (!inside) return;
        is_sure &= count_bits(apexes) <= 2 - (rim() >> a & rim() >> b & 1);
        if (std::has_single_bit(inside)) on_edge(a, b);
      });
    });
    return is_sure;
  }

  Vertex centre;
  const Vertex* neighbours;
  /// Null if the link is not plain. Vertices whose links are alike may share one.
  const std::uint32_t* shape;
};

class Links {
 public:
  /// From the memo if that has these cells. Otherwise they are read, and left in it.
  static std::shared_ptr<const Links> of(std::span<const Simplices> blocks, std::size_t vertices,
                                         MeshMemo* memo, Team& team);

  Links(std::span<const Simplices> blocks, std::size_t vertices, Team& team);

  /// In an order that is kind to the cache. A mesh with too many cells to a vertex has none.
  std::span<const PlainLink> all() const { return links_; }
  bool is_plain(Vertex v) const { return places_[v] != kNone; }
  const PlainLink& operator[](Vertex v) const { return links_[places_[v]]; }

  /// Of the mesh, unless `all` is empty.
  int dimension() const { return dimension_; }

 private:
  Buffer<PlainLink> links_;
  Buffer<std::uint32_t> places_;
  std::vector<Arena> arenas_;
  int dimension_ = 0;
};

}  // namespace morse_sandwich
