#include "cubical/cubical.hpp"
#include "grid/general.hpp"
#include "grid/grid.hpp"
#include "grid/line.hpp"
#include "plane/plane.hpp"
#include "sandwich_on.hpp"

namespace morse_sandwich {

std::unique_ptr<Sandwich> sandwich_with_gradient(const Lattice& lattice, const Field& field,
                                                 Options options, Team& team) {
  if (lattice.stencil->connectivity != Connectivity::simplices)
    return sandwich_on_cubes(lattice, field, options, team);
  return sandwich_on(Grid(lattice, field, team), options, team);
}

std::unique_ptr<Sandwich> sandwich(const GridShape& grid, const Field& field, Team& team,
                                   Options options) {
  team.begin("gradient");
  const Lattice lattice(grid, field.size);
  if (lattice.dimension == 1 && !lattice.any_periodic)
    return sandwich_on_line(lattice, field, options.dimensions, team);
  if (lattice.dimension == 2 && !lattice.any_periodic && !options.expects_cycles)
    if (auto plane = sandwich_on_plane(lattice, field, options.dimensions, team)) return plane;
  return sandwich_with_gradient(lattice, field, options, team);
}

}  // namespace morse_sandwich
