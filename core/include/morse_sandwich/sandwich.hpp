// This is the core's main interface. It computes the persistence pairs and the 1-cycles of a
// lower-star filtration by Discrete Morse Sandwich.
#pragma once

#include <array>
#include <bitset>
#include <memory>
#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"
#include "morse_sandwich/membranes.hpp"
#include "morse_sandwich/metric.hpp"
#include "morse_sandwich/simplices.hpp"
#include "morse_sandwich/team.hpp"

namespace morse_sandwich {

/// The complex on a grid: Freudenthal's triangulation, or cubes in which voxels are joined if they
/// share a face (the V-construction) or touch at all (the T-construction).
enum class Connectivity { simplices, faces, corners };

/// A regular grid. x comes first and varies fastest.
struct GridShape {
  std::array<std::size_t, 3> size{1, 1, 1};
  std::array<bool, 3> periodic{};
  Connectivity connectivity = Connectivity::simplices;
};

class Links;

/// What depends on a mesh's cells alone. Give the same one again, and a further field on equal
/// cells takes less time. Other cells replace it. It serves one call at a time.
struct MeshMemo {
  using Fingerprint = std::array<std::uint64_t, 2>;

  Fingerprint cells{};
  std::shared_ptr<const Links> links;
};

/// Bit p asks for the classes of dimension p.
using Dimensions = std::bitset<4>;

struct Options {
  Dimensions dimensions{0b1111};
  /// For benchmarks. False pairs dimension 1 first, and so among all the critical cells.
  bool sandwich = true;
  /// A hint that cycles, membranes or a skeleton will be asked for. Without it, an image gets its
  /// pairs sooner, but is paired again if they are.
  bool expects_cycles = false;
};

/// One row per class, by dimension.
struct Pairs {
  Buffer<std::int8_t> dimension;
  Buffer<std::int64_t> birth_vertex;
  /// The last vertex of the domain, for an infinite class.
  Buffer<std::int64_t> death_vertex;
  Buffer<std::uint8_t> is_finite;

  std::size_t size() const { return dimension.size(); }
};

enum class CycleKind {
  /// As the pairing leaves it.
  raw,
  /// A raw one, tightened in the sublevel set at its birth.
  tight,
  /// A short cycle in the sublevel set at a level, which need not pass the birth vertex.
  ring
};

struct CycleRequest {
  /// They count the rows of dimension 1 from 0.
  std::span<const std::int64_t> classes;
  CycleKind kind = CycleKind::raw;
  /// For rings: a value of the field's type for each class. The infinite classes must all have the
  /// same. A level outside a class's life stands for the nearer end of that life.
  const void* levels = nullptr;
  /// The domain is cut from a larger one. Its rings then stay independent of those that are
  /// found in other parts.
  bool is_part = false;
};

/// Cycle i is edges[offsets[i]] to edges[offsets[i + 1] - 1]: closed loops, in walking order.
struct Cycles {
  Buffer<std::int64_t> offsets;
  Buffer<std::array<std::int64_t, 2>> edges;
  Buffer<double> lengths;
  /// For each edge, the length of the domain's shortest edge at its first vertex. It is empty
  /// unless the metric has points.
  Buffer<double> shortest_edges;
};

/// Which part of the Morse-Smale complex is wanted. A minimum is named by its vertex.
struct SkeletonRequest {
  /// The minima that stay.
  std::span<const std::int64_t> minima;
  /// All the minima, split by whether they die before the skeleton's level. Components merge in the
  /// order of `deaths`, and lines run from each saddle at which two meet that have a minimum that
  /// stays.
  std::span<const std::int64_t> deaths, survivors;
  /// Lines also run from the saddles at which these classes of dimension 1 are born.
  std::span<const std::int64_t> loops;
};

/// Path i is vertices[offsets[i]] to vertices[offsets[i + 1] - 1]. Each runs towards a minimum that
/// stays, and ends where it meets another path, a saddle or that minimum.
struct Skeleton {
  Buffer<std::int64_t> offsets, vertices;
  Buffer<double> lengths;
  /// By vertex of a path, as for Cycles.
  Buffer<double> shortest_edges;
  /// The places in the request's `deaths` whose saddles have lines.
  Buffer<std::int64_t> merges;
};

/// A finished pairing. It keeps the gradient, so that cycles can be asked for later.
class Sandwich {
 public:
  virtual ~Sandwich() = default;

  virtual Pairs pairs(Team& team) const = 0;

  virtual Cycles cycles(const CycleRequest& request, const Metric& metric, Team& team) const = 0;

  /// The short form for raw and tight cycles.
  Cycles cycles(std::span<const std::int64_t> classes, const Metric& metric, bool tighten,
                Team& team) const {
    return cycles({classes, tighten ? CycleKind::tight : CycleKind::raw}, metric, team);
  }

  virtual Membranes membranes(const MembraneRequest& request, const Metric& metric,
                              Team& team) const = 0;

  /// It needs dimensions 0 and 1.
  virtual Skeleton skeleton(const SkeletonRequest& request, const Metric& metric,
                            Team& team) const = 0;

  /// The number of vertices that were removed for being NaN.
  virtual std::size_t nan_count() const = 0;

  /// The dimension of the domain, before any vertex is removed.
  virtual int dimension() const = 0;
  /// Whether dimension 1 was paired in the reversed order. That changes only the time.
  virtual bool was_paired_in_reverse() const { return false; }
};

/// Both throw std::invalid_argument for a domain that is malformed or past a limit.
std::unique_ptr<Sandwich> sandwich(const GridShape& grid, const Field& field, Team& team,
                                   Options options = {});
std::unique_ptr<Sandwich> sandwich(std::span<const Simplices> mesh, const Field& field, Team& team,
                                   Options options = {}, MeshMemo* memo = nullptr);

}  // namespace morse_sandwich
