// SmallLink is a shortcut past Matcher, so wherever it answers, it must answer as Matcher does.
#include "mesh/small_link.hpp"

#include <algorithm>

#include "checks.hpp"
#include "mesh/matcher.hpp"

namespace morse_sandwich {

/// By slot. The two may span a component with different trees.
static std::vector<std::uint32_t> components(LowerStar star) {
  const auto parents = star[LowerStar::kParents];
  std::vector<std::uint32_t> found(parents.begin(), parents.end());
  for (std::uint32_t& slot : found)
    while (!(slot & LowerStar::kRoot)) slot = parents[slot];
  return found;
}

std::size_t check_small_links(const Simplices& tetrahedra, const Field& field, Team& team) {
  const CellTable table(std::span(&tetrahedra, 1), field, team);
  std::vector<CellId> quick_ascents(table.cells.size(), kNone), ascents = quick_ascents;
  SmallLink shortcut(table, quick_ascents);
  Matcher matcher(table, ascents);
  Arena arena;
  std::size_t answers = 0;
  for (Vertex v = 0; v < field.size; ++v) {
    const std::uint32_t* const words = shortcut.match(v, arena);
    if (!words) continue;
    ++answers;
    const LowerStar quick(words), general(matcher.match(v, arena));
    for (const auto part : {LowerStar::kNeighbours, LowerStar::kRoots, LowerStar::kTriangles,
                            LowerStar::kTetrahedra, LowerStar::kSides})
      expect(std::ranges::equal(quick[part], general[part]), "SmallLink differs from Matcher");
    expect(components(quick) == components(general), "SmallLink has other components");
    for (CellId cell : table.around(v)) {
      for (int steps = 0; table.cells[cell][0] == v; cell = quick_ascents[cell])
        expect(quick_ascents[cell] != kNone && ++steps < 64, "an ascent stays in a lower star");
    }
  }
  return answers;
}

}  // namespace morse_sandwich
