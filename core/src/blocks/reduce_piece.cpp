// This file reduces one piece of a mesh to the complex of its critical cells.
#include <cstring>

#include "blocks/first_steps.hpp"
#include "mesh/mesh.hpp"

namespace morse_sandwich {
namespace {

/// The piece's gradient, in which no simplex is paired whose vertices are all shared. `times` must
/// stay where it is, as it is the mesh's field too.
Mesh with_unpaired_seam(const Piece& piece, Buffer<std::uint32_t> times, Team& team) {
  const Field order{times.data(), ValueType::u32, times.size()};
  auto links = std::make_shared<Links>(piece.simplices, order.size, team);
  for (Vertex v = 0; v < order.size; ++v)
    if (piece.levels[v] > 0) links->forget(v);
  return Mesh(piece.simplices, order, {std::move(times), std::move(links)}, team, Matching::whole,
              piece.levels);
}

std::uint8_t level_of(const Corners& corners, const Piece& piece) {
  std::uint8_t level = corners[1] == corners[0] ? 0 : 0xFF;
  for (const Vertex v : corners)
    if (v != kNone) level = std::min(level, piece.levels[v]);
  return level;
}

/// The sides of each critical triangle, as the ordinals of critical tetrahedra.
Retirement::Sides trace_sides(const Mesh& mesh, const CriticalCellsByDimension& critical,
                              Team& team) {
  const std::size_t count = critical[2].size();
  Retirement::Sides sides{Buffer<Retirement::Ends>(count, {kNone, kNone}), {}};
  if (!mesh.has_dual()) return sides;
  const MergeGraph above = trace_stable_sets(mesh, critical, team);
  std::vector<MergeGraph::Node> nodes;
  for (Ordinal triangle = 0; triangle < count; ++triangle) {
    above.all_ends(count - 1 - triangle, nodes);
    cancel_pairs(nodes);
    for (const MergeGraph::Node node : nodes)
      if (node >= mesh.hole_count())
        sides.add(triangle, critical[3].size() - 1 - (node - mesh.hole_count()));
  }
  return sides;
}

}  // namespace

std::pair<ReducedPieces, int> reduce_piece(const Piece& piece, const Field& field,
                                           const Rules& rules, Team& team) {
  if (piece.ids.size() != field.size || piece.levels.size() != field.size || rules.dimension != 3 ||
      field.type != rules.type || field.superlevel != rules.superlevel)
    throw std::invalid_argument("a piece differs from the others in its type, or lacks some ids");
  team.begin("gradient");
  const Mesh mesh = with_unpaired_seam(piece, entry_times(field, team, piece.ids), team);
  CriticalCellsByDimension critical = find_critical_cells(mesh, 0b1111, team);
  const auto corners_of = [&](std::size_t p, Ordinal ordinal) {
    return mesh.corners(p, critical[p].cell(ordinal));
  };
  std::array<Buffer<std::uint8_t>, 4> shared;
  for (std::size_t p = 0; p < 4; ++p) {
    shared[p].resize(critical[p].size());
    team.each(shared[p].size(), [&](std::size_t i) {
      shared[p][i] =
          piece.levels[critical[p].vertex[i]] > 0 && level_of(corners_of(p, Ordinal(i)), piece) > 0;
    });
  }

  Retirement retirement(std::move(shared), trace_ends(mesh, critical, team),
                        trace_sides(mesh, critical, team), rules, team);
  // A vertex's shared triangles are not yet in the order of their names. So one that the others
  // span in this order may still be needed in that one.
  retirement.need_shared_boundaries();
  if (rules.saddles) pair_saddles(mesh, critical, retirement, team);

  const auto cell_of = [&](std::size_t p, Ordinal ordinal) {
    const Vertex v = critical[p].vertex[ordinal];
    MeshCell cell{0, piece.ids[v], {}, v, 0, {}};
    field.visit([&](auto* values) { std::memcpy(&cell.value, values + v, sizeof(*values)); });
    // A cell that is neither shared nor an edge needs no corners, which would miss the cache.
    const Corners corners = p == 1 || piece.levels[v] > 0 ? corners_of(p, ordinal) : Corners{};
    cell.level = level_of(corners, piece);
    const auto id = [&](std::size_t i) { return std::uint64_t(piece.ids[corners[i]]); };
    if (p == 1)
      cell.name = {field.key(corners[1]), field.superlevel ? ~id(1) : id(1), 0};
    else if (p > 1 && cell.level > 0)
      cell.name = {id(1), id(2), p == 3 ? id(3) : 0};
    else if (p > 1)
      cell.name = {~std::uint64_t{0}, piece.number, ordinal};
    return cell;
  };
  return {retirement.finish(cell_of), mesh.dimension()};
}

}  // namespace morse_sandwich
