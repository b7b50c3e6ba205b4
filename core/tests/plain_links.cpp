// PlainMatcher is a shortcut past Matcher, so wherever it answers, it must find as much.
#include <algorithm>

#include "checks.hpp"
#include "mesh/matcher.hpp"
#include "mesh/plain_matcher.hpp"

namespace morse_sandwich {

/// Each neighbour with its component and that one's root. The two may span it with different trees.
static std::vector<std::array<std::uint32_t, 3>> components(Vertex v, LowerStar star,
                                                            const Links& links) {
  const LowerNeighbours below(v, star, links);
  std::vector<std::array<std::uint32_t, 3>> found;
  for (std::uint32_t slot = 0; slot < below.size(); ++slot) {
    std::uint32_t root = slot;
    while (!(star[LowerStar::kParents][root] & LowerStar::kRoot))
      root = star[LowerStar::kParents][root];
    found.push_back({below[slot], star[LowerStar::kParents][root], below[root]});
  }
  std::ranges::sort(found);
  return found;
}

std::size_t check_plain_links(const Simplices& simplices, const Field& field, Team& team) {
  const std::span blocks(&simplices, 1);
  const Links links(blocks, field.size, team);
  const auto times = entry_times(field, team);
  const CellTable table(blocks, std::vector<std::uint8_t>(field.size, 1), times, field, team);
  std::vector<CellId> ascents(table.dimension == 3 ? field.size + table.cells.size() : 0);
  PlainMatcher shortcut(links, times, Matching::whole);
  Matcher matcher(table, ascents);
  Arena arena;
  std::size_t answers = 0;
  const auto run_from = [&](Vertex v) {
    Vertex stop = v + 1;
    while (stop < field.size && links.are_alike(v, stop)) ++stop;
    return stop - v;
  };
  for (const Vertex v : links.centres()) {
    const auto [words, ascent, critical] = shortcut.match(v, run_from(v), arena);
    if (!words) continue;
    ++answers;
    const LowerStar quick(words), general(matcher.match(v, arena));
    for (const auto part : {LowerStar::kTriangles, LowerStar::kTetrahedra})
      expect(quick[part].size() == general[part].size(), "they have other critical cells");
    expect(critical == general.critical_dimensions(), "they have critical cells of other sizes");
    expect(components(v, quick, links) == components(v, general, links),
           "the two matchers have other components");
    expect(ascent == v || times[ascent] > times[v], "an ascent goes down");
  }
  return answers;
}

}  // namespace morse_sandwich
