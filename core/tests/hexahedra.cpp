// Hexahedra whose simplices are not stored must give what those simplices give.
#include <algorithm>
#include <random>
#include <utility>

#include "checks.hpp"
#include "mesh/links.hpp"
#include "morse_sandwich/conformity.hpp"
#include "morse_sandwich/subdivide.hpp"

namespace morse_sandwich {
namespace {

/// A lattice with some cells left out. Its rows are long, so its cells and vertices come in runs.
struct Lattice {
  explicit Lattice(std::mt19937& random) {
    const auto up_to = [&](unsigned most) { return std::int64_t(2 + random() % most); };
    const std::int64_t nx = up_to(70), ny = up_to(4), nz = up_to(4);
    const auto one_in = 2 + random() % 60;
    for (std::int64_t v = 0; v < nx * ny * nz; ++v) {
      const std::int64_t x = v % nx, y = v / nx % ny, z = v / nx / ny;
      points.insert(points.end(), {float(x), float(y), float(z)});
      values.push_back(random() % 97 ? float(random() % 50) : NAN);
      if (x + 1 == nx || y + 1 == ny || z + 1 == nz) continue;
      for (const std::int64_t base : {v, v + nx * ny})
        ids.insert(ids.end(), {base, base + 1, base + nx + 1, base + nx});
      offsets.push_back(std::ssize(ids));
      keep.push_back(v == 0 || random() % one_in);
    }
  }

  std::vector<float> points, values;
  std::vector<std::int64_t> ids, offsets{0};
  std::vector<std::uint8_t> keep;
};

Field field_of(const std::vector<float>& values) {
  Field field;
  field.values = values.data(), field.type = ValueType::f32, field.size = values.size();
  return field;
}

CutCells cut(const Lattice& lattice, Team& team) {
  const CellShape::Piece faces{{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4},
                               {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
  const std::vector<CellShape> shapes{{CellShape::Kind::pieces, 0, {faces}}};
  const std::vector<std::uint8_t> types(lattice.keep.size(), 0);
  const std::vector<std::int32_t> shape_of_kind(256 * (Cut::kMaxPlaces + 1), 0);
  const auto integers = [](const std::vector<std::int64_t>& all) {
    return Integers{all.data(), ValueType::i64, all.size()};
  };
  const SmallCells cells{integers(lattice.ids), integers(lattice.offsets), types, shape_of_kind,
                         lattice.keep};
  return cut_cells(cells, shapes, field_of(lattice.points), team).value();
}

std::vector<std::array<Vertex, 3>> sorted_facets(const MeshBoundary& boundary) {
  std::vector<std::array<Vertex, 3>> facets;
  for (auto id = boundary.facets().begin(); id != boundary.facets().end(); id += 3)
    facets.push_back({id[0], id[1], id[2]});
  std::ranges::sort(facets);
  return facets;
}

}  // namespace

void check_hexahedra(unsigned seed, Team& team) {
  std::mt19937 random(seed);
  Lattice lattice(random);
  const bool has_twin = seed % 2;
  if (has_twin) {  // The first cell gets a point of its own at its last corner.
    const auto twin = std::size_t(std::exchange(lattice.ids[6], std::ssize(lattice.values)));
    for (std::size_t a = 0; a < 3; ++a) lattice.points.push_back(lattice.points[3 * twin + a]);
    lattice.values.push_back(0);
  }
  const Field field = field_of(lattice.values), coordinates = field_of(lattice.points);
  const CutCells cells = cut(lattice, team);
  const Simplices lean{lattice.ids.data(), ValueType::i64, cells.simplices_before.back(), 4,
                       &cells};
  const auto rows = rows_of({&lean, 1}, field.size, {}, team);
  const Simplices stored{rows.data(), ValueType::u32, rows.size(), 4};

  const Pairs found = sandwich({&lean, 1}, field, team)->pairs(team),
              expected = sandwich({&stored, 1}, field, team)->pairs(team);
  expect(found.birth_vertex == expected.birth_vertex && found.death_vertex == expected.death_vertex,
         "hexahedra have other pairs than their tetrahedra");
  check_plain_links(stored, field, team);

  const Links links({&lean, 1}, field.size, team);
  const MeshBoundary by_links({&lean, 1}, coordinates, team, &links),
      by_rows({&stored, 1}, coordinates, team);
  expect(sorted_facets(by_links) == sorted_facets(by_rows), "the links give another boundary");
  const auto vertices = by_rows.vertices();
  std::vector<std::array<float, 3>> places;
  for (const Vertex v : vertices)
    places.push_back({lattice.points[3 * v], lattice.points[3 * v + 1], lattice.points[3 * v + 2]});
  std::ranges::sort(places);
  const bool touches = std::ranges::adjacent_find(places) != places.end();
  expect(by_links.touches_itself(team) == touches && by_rows.touches_itself(team) == touches,
         "points at one place were missed, or others were taken for such");
}

}  // namespace morse_sandwich
