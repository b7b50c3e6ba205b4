#include "mesh/mesh.hpp"

#include "mesh/matcher.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

Mesh::Mesh(std::span<const Simplices> blocks, const Field& field, MeshMemo* memo, Team& team,
           Matching matching)
    : field_(field),
      links_(Links::of(blocks, field.size, memo, team)),
      times_(entry_times(field, team)),
      stars_(filled<const std::uint32_t*>(field.size, nullptr, team)),
      critical_(filled<std::uint8_t>(field.size, 0, team)),
      arenas_(team.size()) {
  // Vertices off the boundary are holes that nothing leads to.
  UnionFind holes(field.size, team);
  ascents_.resize(field.size);
  team.each(field.size, [&](std::size_t v) { ascents_[v] = Vertex(v); });
  Buffer<std::uint8_t> is_left = filled<std::uint8_t>(field.size, 1, team);
  match_plain_links(matching, is_left, holes, team);
  table_ = CellTable(blocks, is_left, times_, field, team);
  if (has_dual())
    extend_ascents(team);
  else
    ascents_ = Buffer<CellId>();
  match_the_rest(is_left, holes, team);

  for (Vertex v = 0, latest = 0; v < field.size; ++v)
    if (times_[v] > latest && stars_[v]) latest = times_[last_ = v];
  if (!has_dual()) return;
  hole_count_ = holes.number_sets();
  holes_ = std::move(holes.parents);
}

void Mesh::match_plain_links(Matching matching, std::span<std::uint8_t> is_left, UnionFind& holes,
                             Team& team) {
  PerWorker<PlainMatcher> matchers(team);
  team.slices(links_->all().size(), team.grain(links_->all().size(), 1 << 9, 1 << 11),
              [&](auto begin, auto end, unsigned worker) {
                PlainMatcher& matcher = matchers.get(worker, *links_, times_, matching);
                for (; begin < end; ++begin) {
                  const PlainLink& link = links_->all()[begin];
                  if (begin + 4 < end) matcher.prefetch(links_->all()[begin + 4]);
                  const auto [words, ascent] = matcher.match(link, arenas_[worker]);
                  ascents_[link.centre] = ascent;
                  is_left[link.centre] = !words;
                  if (words) keep(link.centre, words);
                }
              });
  for (unsigned worker = 0; worker < team.size(); ++worker)
    for (const auto [a, b] : matchers.get(worker, *links_, times_, matching).boundary_edges)
      holes.unite(a, b);
}

void Mesh::extend_ascents(Team& team) {
  const auto first_cell = CellId(field_.size);
  team.each(field_.size, [&](std::size_t v) {
    if (ascents_[v] != kNone) return;
    const auto around = table_.around(Vertex(v));
    ascents_[v] = around.empty() ? Vertex(v) : first_cell + around[0];
  });
  // A tetrahedron leads to its top, unless Matcher takes that vertex and says otherwise.
  ascents_.resize(first_cell + table_.cells.size());
  team.each(table_.cells.size(),
            [&](std::size_t c) { ascents_[first_cell + c] = table_.cells[c][0]; });
}

void Mesh::match_the_rest(std::span<const std::uint8_t> is_left, UnionFind& holes, Team& team) {
  constexpr std::size_t kCellsPerTask = 1 << 12;
  const std::size_t grain = field_.size / (table_.cells.size() / kCellsPerTask + 1) + 1;
  PerWorker<Matcher> matchers(team);
  team.slices(field_.size, grain, [&](std::size_t begin, std::size_t end, unsigned worker) {
    Matcher& matcher = matchers.get(worker, table_, ascents_);
    for (auto v = Vertex(begin); v < end; ++v) {
      if (v + 1 < end && is_left[v + 1])
        for (const CellId c : table_.around(v + 1)) prefetch(&table_.cells[c]);
      if (!is_left[v]) continue;
      if (const std::uint32_t* words = matcher.match(v, arenas_[worker])) keep(v, words);
    }
  });
  for (unsigned worker = 0; worker < team.size(); ++worker)
    for (const auto [a, b] : matchers.get(worker, table_, ascents_).boundary_edges)
      holes.unite(a, b);
}

void Mesh::keep(Vertex v, const std::uint32_t* words) {
  const LowerStar lower(stars_[v] = words);
  critical_[v] = std::uint8_t(
      lower[LowerStar::kRoots].empty() | (lower[LowerStar::kRoots].size() > 1) << 1 |
      !lower[LowerStar::kTriangles].empty() << 2 | !lower[LowerStar::kTetrahedra].empty() << 3);
}

}  // namespace morse_sandwich
