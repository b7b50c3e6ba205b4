#include "cubical/cubical.hpp"

#include "cubical/cube_table.hpp"
#include "features/merge_tree_on.hpp"
#include "grid/star_grid.hpp"
#include "grid/steepest.hpp"
#include "sandwich_on.hpp"

namespace morse_sandwich {
namespace {

/// With "faces", the cells are the squares and cubes between the voxels' centres. With "corners",
/// they are the simplices on voxels that all touch. That is the nerve of the voxels, so it has
/// their persistence, and its cycles run from centre to centre.
template <std::size_t kAcross>
class Cubes : public StarGrid<kAcross> {
 public:
  static constexpr bool kNoPairsWithinStars = true;

  Cubes(const Lattice& lattice, const Field& field, Team& team)
      : Cubes(lattice, field, CubeTable::of(*lattice.stencil), team) {}

  Cubes<3 - kAcross> reversed(Team& team) const {
    return {this->lattice_.reversed(), this->field_.reversed(), team};
  }

  auto any_descent() const {
    return this->stepping([summaries = this->summaries_](Vertex, unsigned code) {
      const unsigned k = summaries[code & Cubes::kRow].descent;
      return k == Stencil::kNowhere ? 0 : k;
    });
  }

  Descent steepest_descent(const Metric& metric, Team& team) const {
    // The codes no longer hold every lower neighbour.
    const typename Cubes::Masks lower(this->lattice_, this->field_, team);
    return steepest_on_lattice(this->lattice_, this->field_, lower, metric, team);
  }

  template <class OnSide>
  void sides(Vertex v, OnSide&& on_side) const {
    const auto all = this->cells(v).sides();
    for (std::uint32_t i = 0; i < all.size(); ++i)
      for (const unsigned k : all[i]) on_side(i, this->neighbour(v, k));
  }

  Vertex ascend(Vertex v) const {
    const unsigned k = this->summary(v).ascent;
    if (!this->lattice_.any_periodic)
      return choose(this->on_border(v), kNone, v + this->lattice_.offsets[k]);
    return k == Stencil::kNowhere ? v : this->neighbour(v, k);
  }

  const Cubes& stars(Team&) const { return *this; }

  void link(Vertex v, Level level, Link& out) const {
    const Stencil& stencil = this->stencil_;
    std::array<Vertex, Stencil::kMaxDirections> found, number;
    const Directions present = this->neighbours_up_to(v, level, found.data());
    out.vertices.clear();
    out.edges.clear();
    for_each_bit(present & stencil.edges, [&](unsigned k) { number[k] = out.vertices(found[k]); });
    const std::uint32_t spokes = out.vertices.size();
    for_each_bit(present & stencil.edges, [&](unsigned a) {
      for_each_bit(present & beside_[a] & ((1u << a) - 1), [&](unsigned b) {
        if constexpr (kAcross == 1) {
          out.edges.push_back({number[a], number[b]});
        } else if (const unsigned k = this->corner(a, b); present >> k & 1) {
          const std::uint32_t far = out.vertices(found[k]);
          out.edges.insert(out.edges.end(), {{number[a], far}, {number[b], far}});
        }
      });
    });
    out.diagonals = out.vertices.size() - spokes;
  }

 private:
  Cubes(const Lattice& lattice, const Field& field, const CubeTable& table, Team& team)
      : StarGrid<kAcross>(lattice, field, table, table.row_finder(), team) {
    const Stencil& stencil = this->stencil_;
    for (unsigned a = 0; a < stencil.size(); ++a)
      for_each_bit(stencil.edges, [&](unsigned b) {
        beside_[a] |= Directions{stencil.between[a][b] != Stencil::kNowhere} << b;
      });
  }

  /// By slot, those that it shares a 2-cell with.
  std::array<Directions, Stencil::kMaxDirections> beside_{};
};

template <class Use>
auto with_cubes(const Lattice& lattice, const Field& field, Team& team, Use&& use) {
  if (lattice.stencil->connectivity == Connectivity::faces)
    return use(Cubes<2>(lattice, field, team));
  return use(Cubes<1>(lattice, field, team));
}

}  // namespace

std::unique_ptr<Sandwich> sandwich_on_cubes(const Lattice& lattice, const Field& field,
                                            Options options, Team& team) {
  return with_cubes(lattice, field, team,
                    [&](auto cubes) { return sandwich_on(std::move(cubes), options, team); });
}

MergeTree merge_tree_on_cubes(const Lattice& lattice, const Field& field, Drainage drainage,
                              Team& team) {
  return with_cubes(lattice, field, team,
                    [&](const auto& cubes) { return merge_tree_on(cubes, drainage, team); });
}

}  // namespace morse_sandwich
