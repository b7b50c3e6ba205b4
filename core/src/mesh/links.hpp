// Links stores the link of each vertex of a mesh as a graph of bit sets. The links depend only on
// the cells, and not on the field.
#pragma once

#include <cstring>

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

  /// A record holds the address of the shape, and then each neighbour's id less the centre's. So
  /// the vertices of a lattice can share one.
  static constexpr std::size_t kAddressWords = sizeof(std::uintptr_t) / sizeof(std::uint32_t);
  /// It is set beside the size in a shape that several vertices have.
  static constexpr std::uint32_t kShared = 1u << 8;

  PlainLink(Vertex centre_, const std::uint32_t* record)
      : centre(centre_), steps(record + kAddressWords) {
    std::memcpy(&shape, record, sizeof shape);
  }

  unsigned size() const { return shape[0] % kShared; }
  bool has_shared_shape() const { return shape[0] & kShared; }
  Vertex neighbour(unsigned k) const { return centre + steps[k]; }
  Neighbours all() const { return ~Neighbours{0} >> (kMaxSize - size()); }
  /// The neighbours on the boundary of a disc.
  Neighbours rim() const { return shape[1]; }
  Neighbours adjacent(unsigned k) const { return shape[2 + k]; }
  /// In a disc: those that a boundary edge joins to neighbour k.
  Neighbours along_rim(unsigned k) const { return shape[2 + size() + k]; }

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
  const std::uint32_t* steps;
  const std::uint32_t* shape;
};

class Links {
 public:
  /// From the memo if that has these cells. Otherwise they are read, and left in it.
  static std::shared_ptr<const Links> of(std::span<const Simplices> groups, std::size_t vertices,
                                         MeshMemo* memo, Team& team);

  Links(std::span<const Simplices> groups, std::size_t vertices, Team& team);

  /// The vertices in use, in an order that is kind to the cache. A mesh with too many cells to a
  /// vertex has none.
  std::span<const Vertex> centres() const { return centres_; }
  std::size_t vertex_count() const { return records_.size(); }
  bool is_plain(Vertex v) const { return records_[v]; }
  /// Whether the two share the record of their link.
  bool are_alike(Vertex u, Vertex v) const { return records_[u] == records_[v]; }
  /// Of a vertex whose link is plain.
  PlainLink operator[](Vertex v) const { return {v, records_[v]}; }
  const std::uint32_t* steps(Vertex v) const { return records_[v] + PlainLink::kAddressWords; }

  /// Fetching a link takes two steps, as the first finds where it is.
  void prefetch_address(Vertex v) const { prefetch(&records_[v]); }
  void prefetch_record(Vertex v) const { prefetch(records_[v]); }

  /// From now on, the link does not count as plain.
  void forget(Vertex v) { records_[v] = nullptr; }

  /// Of the mesh, unless there are no centres.
  int dimension() const { return dimension_; }

 private:
  void read_simplices(std::span<const Simplices> groups, Team& team);
  void read_cells(std::span<const Simplices> groups, Team& team);

  Buffer<Vertex> centres_;
  Buffer<const std::uint32_t*> records_;
  std::vector<Arena> arenas_;
  int dimension_ = 0;
};

}  // namespace morse_sandwich
