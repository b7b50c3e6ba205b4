// Dimension 1 from either end, on fields that would never be sent there.
#include "checks.hpp"
#include "grid/grid.hpp"
#include "pairing/stages.hpp"

namespace morse_sandwich {

void check_reversed(const GridShape& shape, const Field& field, Team& team) {
  const Grid grid(Lattice(shape, field.size), field, team);
  if (!grid.is_reversible()) return;
  std::array<CriticalCellsByDimension, 2> critical;
  for (auto& cells : critical) {
    cells = find_critical_cells(grid, 0b1111, team);
    pair_extrema(grid, Plan(grid, 0b1111), cells, team);
  }
  pair_critical_simplices(
      grid, critical[0][1], critical[0][2], team,
      [&](Ordinal edge, Ordinal triangle) { record_pair(critical[0], 1, edge, triangle); });
  pair_in_reverse(grid, critical[1], team);
  expect(critical[0][1].killer == critical[1][1].killer, "the reversed order pairs other cells");
}

}  // namespace morse_sandwich
