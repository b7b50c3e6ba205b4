#include "mesh/mesh.hpp"

#include "mesh/matcher.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

Mesh::Mesh(std::span<const Simplices> groups, const Field& field, Tables tables, Team& team,
           Matching matching, std::span<const std::uint8_t> is_shared)
    : field_(field),
      times_(std::move(tables.times)),
      links_(std::move(tables.links)),
      stars_(filled<const std::uint32_t*>(field.size, nullptr, team)),
      critical_(filled<std::uint8_t>(field.size, 0, team)),
      arenas_(team.size()) {
  // Vertices off the boundary are holes that nothing leads to.
  UnionFind holes(field.size, team);
  ascents_.resize(field.size);
  team.each(field.size, [&](std::size_t v) { ascents_[v] = Vertex(v); });
  Buffer<std::uint8_t> is_left = filled<std::uint8_t>(field.size, 1, team);
  match_plain_links(matching, is_left, holes, team);
  table_ = CellTable(groups, is_left, times_, field, team);
  if (has_dual())
    extend_ascents(team);
  else
    ascents_ = Buffer<CellId>();
  match_the_rest(is_left, is_shared, holes, team);

  for (Vertex v = 0, latest = 0; v < field.size; ++v)
    if (times_[v] > latest && stars_[v]) latest = times_[last_ = v];
  if (!has_dual()) return;
  hole_count_ = holes.number_sets();
  holes_ = std::move(holes.parents);
}

void Mesh::match_plain_links(Matching matching, std::span<std::uint8_t> is_left, UnionFind& holes,
                             Team& team) {
  PerWorker<PlainMatcher> matchers(team);
  const auto centres = links_->centres();
  team.slices(centres.size(), team.grain(centres.size(), 1 << 9, 1 << 13),
              [&](auto begin, auto end, unsigned worker) {
                PlainMatcher& matcher = matchers.get(worker, *links_, times_, matching);
                for (std::size_t i = begin, run_end = begin; i < end; ++i) {
                  const Vertex v = centres[i];
                  if (i == run_end) {
                    do ++run_end;
                    while (run_end < end && centres[run_end] == v + (run_end - i) &&
                           links_->are_alike(v, centres[run_end]));
                    if (run_end + 12 < end) {
                      links_->prefetch_address(centres[run_end + 12]);
                      links_->prefetch_record(centres[run_end + 8]);
                      const Vertex soon = centres[run_end + 4];
                      matcher.prefetch(soon);
                      prefetch(&ascents_[soon]), prefetch(&stars_[soon]);
                      prefetch(&is_left[soon]), prefetch(&critical_[soon]);
                    }
                  }
                  const auto [words, ascent, critical] =
                      matcher.match(v, run_end - i, arenas_[worker]);
                  ascents_[v] = ascent;
                  is_left[v] = !words;
                  stars_[v] = words, critical_[v] = critical;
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

void Mesh::match_the_rest(std::span<const std::uint8_t> is_left,
                          std::span<const std::uint8_t> is_shared, UnionFind& holes, Team& team) {
  constexpr std::size_t kCellsPerTask = 1 << 12;
  const std::size_t grain = field_.size / (table_.cells.size() / kCellsPerTask + 1) + 1;
  PerWorker<Matcher> matchers(team);
  team.slices(field_.size, grain, [&](std::size_t begin, std::size_t end, unsigned worker) {
    Matcher& matcher = matchers.get(worker, table_, ascents_, is_shared);
    for (auto v = Vertex(begin); v < end; ++v) {
      if (v + 1 < end && is_left[v + 1])
        for (const CellId c : table_.around(v + 1)) prefetch(&table_.cells[c]);
      if (!is_left[v]) continue;
      if (const std::uint32_t* words = matcher.match(v, arenas_[worker])) {
        stars_[v] = words, critical_[v] = LowerStar(words).critical_dimensions();
        critical_[v] |= !is_shared.empty() && is_shared[v];
      }
    }
  });
  for (unsigned worker = 0; worker < team.size(); ++worker)
    for (const auto [a, b] : matchers.get(worker, table_, ascents_, is_shared).boundary_edges)
      holes.unite(a, b);
}

Corners Mesh::corners(std::size_t p, CriticalCell cell) const {
  const auto [v, i] = cell;
  const Corners no_simplex{v, v, kNone, kNone};
  if (p == 0) return {v, kNone, kNone, kNone};
  if (p == 1) return {v, lower_neighbour(root(v, i + 1)), kNone, kNone};
  if (p == 3) {
    const CellId node = star(v)[LowerStar::kTetrahedra][i];
    return node < field_.size ? no_simplex : table_.cells[node - field_.size];
  }
  const std::uint32_t a = star(v)[LowerStar::kTriangles][2 * i],
                      b = star(v)[LowerStar::kTriangles][2 * i + 1];
  if (a == LowerStar::kRoot) return no_simplex;
  return {v, below(v)[std::max(a, b)], below(v)[std::min(a, b)], kNone};
}

}  // namespace morse_sandwich
