#include "features/merge_tree_on.hpp"
#include "grid/grid.hpp"

namespace morse_sandwich {

MergeTree merge_tree(const GridShape& grid, const Field& field, const Metric* steepest,
                     Team& team) {
  team.begin("gradient");
  return merge_tree_on(Grid(Lattice(grid, field.size), field, team), steepest, team);
}

}  // namespace morse_sandwich
