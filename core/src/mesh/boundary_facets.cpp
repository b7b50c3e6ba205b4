#include "mesh/boundary_facets.hpp"

#include <utility>

#include "features/facets.hpp"
#include "mesh/cell_table.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

/// Flags the vertices on the boundary, and sets `top` to the most vertices that a simplex has.
/// Round any other vertex, each facet comes twice, so their hashes cancel. A point is a facet of an
/// edge, so the ends of lines are flagged by their own hashes.
Buffer<std::uint8_t> on_boundary(std::span<const Simplices> mesh, std::size_t vertices,
                                 std::size_t& top, Team& team) {
  Buffer<std::uint64_t> sums(vertices, 0);
  for_each_row(mesh, vertices, team, [&](Corners ids) {
    const std::size_t size = drop_repeats(ids, kNone);
    if (size > top) top = size, std::ranges::fill(sums, 0);
    if (size < top) return;
    std::array<std::uint64_t, 4> hashes{};
    std::uint64_t whole = 0, all = 0;
    for (std::size_t i = 0; i < size; ++i) whole += hashes[i] = mixed(ids[i] + std::uint64_t{1});
    for (std::size_t i = 0; i < size; ++i) all ^= hashes[i] = mixed(whole - hashes[i]);
    for (std::size_t i = 0; i < size; ++i) sums[ids[i]] ^= all ^ hashes[i];
  });
  Buffer<std::uint8_t> flags(vertices);
  team.each(vertices, [&](std::size_t v) { flags[v] = sums[v] != 0; });
  return flags;
}

/// Each edge on the rim of a link makes a facet with the centre. Of a facet's vertices that have
/// plain links, the lowest lists it.
Buffer<Vertex> facets_at_rims(const Links& links, std::span<const std::uint8_t> is_not_plain,
                              Team& team) {
  constexpr std::size_t kGrain = 1 << 14;
  const auto centres = links.centres();
  std::vector<std::vector<Vertex>> parts(centres.size() / kGrain + 1);
  team.slices(centres.size(), kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    std::vector<Vertex> found;
    for (std::size_t i = begin; i < end; ++i) {
      if (i + 16 < end)
        links.prefetch_address(centres[i + 16]), links.prefetch_record(centres[i + 8]);
      const Vertex v = centres[i];
      if (!links.is_plain(v)) continue;
      const PlainLink link = links[v];
      Neighbours later = 0;
      for_each_bit(link.rim(), [&](unsigned k) {
        later |= unsigned{link.neighbour(k) > v || is_not_plain[link.neighbour(k)]} << k;
      });
      for_each_bit(later, [&](unsigned j) {
        for_each_bit(link.along_rim(j) & later & ((1u << j) - 1), [&](unsigned k) {
          std::array facet{v, link.neighbour(j), link.neighbour(k)};
          std::ranges::sort(facet);
          found.insert(found.end(), facet.begin(), facet.end());
        });
      });
    }
    parts[begin / kGrain] = std::move(found);
  });
  return joined(std::span(std::as_const(parts)), team);
}

}  // namespace

BoundaryFacets::BoundaryFacets(std::span<const Simplices> mesh, std::size_t vertices,
                               const Links* links, Team& team) {
  std::size_t top = links ? 4 : 0;
  Buffer<std::uint8_t> is_suspect;
  if (links) {
    is_suspect.resize(vertices);
    team.each(vertices, [&](std::size_t v) { is_suspect[v] = !links->is_plain(Vertex(v)); });
    facets = facets_at_rims(*links, is_suspect, team);
  } else {
    is_suspect = on_boundary(mesh, vertices, top, team);
  }
  width = std::max<std::size_t>(top, 2) - 1;
  near = rows_round(mesh, is_suspect, team);

  // The facets that are left have only suspects as their vertices.
  const Simplices near_rows{near.data(), ValueType::u32, near.size(), 4};
  const Buffer<Corners> holders = rows_round({&near_rows, 1}, is_suspect, team, unsigned(width));
  const Simplices holder_rows{holders.data(), ValueType::u32, holders.size(), 4};
  const TopSimplices cells({&holder_rows, 1}, vertices, nullptr, team);
  if (cells.corners != top) return;
  cells.match_facets(team, [&](const auto& same) {
    const Simplex facet = cells.facet(same[0]);
    const auto corners = std::span(facet).first(width);
    if (same.size() == 1 && std::ranges::all_of(corners, [&](Vertex v) { return is_suspect[v]; }))
      facets.insert(facets.end(), corners.begin(), corners.end());
  });
}

}  // namespace morse_sandwich
