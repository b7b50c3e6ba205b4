#include "mesh/mesh.hpp"

#include "mesh/matcher.hpp"
#include "mesh/small_link.hpp"
#include "support/union_find.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

Mesh::Mesh(std::span<const Simplices> blocks, const Field& field, Team& team)
    : field_(field),
      table_(blocks, field, team),
      ascents_(has_dual() ? table_.cells.size() : 0),
      stars_(field.size),
      critical_(field.size, 0),
      arenas_(team.size()) {
  constexpr std::size_t kCellsPerTask = 1 << 12;
  const std::size_t grain = field.size / (table_.cells.size() / kCellsPerTask + 1) + 1;
  PerWorker<Matcher> matchers(team);
  team.slices(field.size, grain, [&](std::size_t begin, std::size_t end, unsigned worker) {
    Matcher& matcher = matchers.get(worker, table_, ascents_);
    SmallLink shortcut(table_, ascents_);
    for (auto v = Vertex(begin); v < end; ++v) {
      if (v + 1 < end)
        for (const CellId c : table_.around(v + 1)) prefetch(&table_.cells[c]);
      stars_[v] = has_dual() ? shortcut.match(v, arenas_[worker]) : nullptr;
      if (!stars_[v]) stars_[v] = matcher.match(v, arenas_[worker]);
      if (!stars_[v]) continue;
      const LowerStar lower = star(v);
      critical_[v] = std::uint8_t(
          lower[LowerStar::kRoots].empty() | (lower[LowerStar::kRoots].size() > 1) << 1 |
          !lower[LowerStar::kTriangles].empty() << 2 | !lower[LowerStar::kTetrahedra].empty() << 3);
    }
  });
  if (!has_dual()) return;

  // Vertices off the boundary are holes that nothing leads to.
  UnionFind parts(field.size);
  for (unsigned worker = 0; worker < team.size(); ++worker)
    for (const auto [a, b] : matchers.get(worker, table_, ascents_).boundary_edges)
      parts.unite(a, b);
  hole_count_ = parts.number_sets();
  holes_ = std::move(parts.parents);
}

}  // namespace morse_sandwich
