#include "cubical/cubical.hpp"
#include "features/merge_tree_on.hpp"
#include "grid/grid.hpp"

namespace morse_sandwich {

MergeTree merge_tree(const GridShape& grid, const Field& field, Drainage drainage, Team& team) {
  team.begin("gradient");
  const Lattice lattice(grid, field.size);
  if (lattice.stencil->connectivity != Connectivity::simplices)
    return merge_tree_on_cubes(lattice, field, drainage, team);
  return merge_tree_on(Grid(lattice, field, team), drainage, team);
}

}  // namespace morse_sandwich
