#include "grid/grid.hpp"
#include "sandwich_on.hpp"

namespace morse_sandwich {

std::unique_ptr<Sandwich> sandwich(const GridShape& grid, const Field& field, Team& team,
                                   Dimensions dimensions) {
  team.begin("gradient");
  return std::make_unique<SandwichOn<Grid>>(Grid(grid, field, team), dimensions, team);
}

}  // namespace morse_sandwich
