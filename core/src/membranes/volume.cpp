#include "membranes/volume.hpp"

#include "mesh/rows.hpp"
#include "support/lists.hpp"

namespace morse_sandwich {
namespace {

void add_tetrahedron(Vertex a, Vertex b, Vertex c, Vertex d, std::vector<Face>& faces) {
  faces.insert(faces.end(),
               {{b, c, d, kNone}, {a, d, c, kNone}, {a, b, d, kNone}, {a, c, b, kNone}});
}

/// A cube is named by its corner of the lowest indices. Bit i of a corner's place is a step along
/// axis i.
class GridVolume final : public Volume {
 public:
  explicit GridVolume(const Lattice& lattice)
      : lattice_(lattice), connectivity_(lattice.stencil->connectivity) {}

  std::size_t sides() const override { return connectivity_ == Connectivity::faces ? 6 : 4; }

  void blocks_at(Vertex v, std::vector<std::uint32_t>& blocks) const override {
    const Lattice::Index at = lattice_.index(v);
    for (const Vertex z : cubes_along(2, at[2]))
      for (const Vertex y : cubes_along(1, at[1]))
        for (const Vertex x : cubes_along(0, at[0]))
          if (x != kNone && y != kNone && z != kNone) blocks.push_back(lattice_.vertex({x, y, z}));
  }

  void corners_of(std::uint32_t block, std::vector<Vertex>& corners) const override {
    for (const Vertex v : cube(block)) corners.push_back(v);
  }

  void faces_of(std::uint32_t block, const Room& room, std::vector<Face>& faces) const override {
    const std::array<Vertex, 8> c = cube(block);
    if (connectivity_ == Connectivity::faces) {
      for (const auto [p, q, r, s] : kSquares) faces.push_back({c[p], c[q], c[r], c[s]});
      return;
    }
    // Freudenthal's tetrahedra, with x mirrored, are the cones from corner 1 over the far squares,
    // which are cut through corner 6.
    const bool is_pulled = connectivity_ == Connectivity::corners;
    const auto is_earlier = [&](unsigned p, unsigned q) { return Pulling{room}(c[p], c[q]); };
    const unsigned apex = is_pulled ? std::min({0u, 1u, 2u, 3u, 4u, 5u, 6u, 7u}, is_earlier) : 1;
    for (auto square : kSquares) {
      if (std::ranges::count(square, apex)) continue;
      std::ranges::rotate(square, is_pulled ? std::ranges::min_element(square, is_earlier)
                                            : std::ranges::find(square, 6u));
      add_tetrahedron(c[apex], c[square[0]], c[square[1]], c[square[2]], faces);
      add_tetrahedron(c[apex], c[square[0]], c[square[2]], c[square[3]], faces);
    }
  }

  void neighbours(Vertex v, std::vector<Vertex>& found) const override {
    const Lattice::Index at = lattice_.index(v);
    for (std::size_t axis = 0; axis < 3; ++axis)
      for (const Vertex i : {previous(axis, at[axis]), next(axis, at[axis])}) {
        Lattice::Index there = at;
        there[axis] = i;
        if (i != kNone) found.push_back(lattice_.vertex(there));
      }
  }

 private:
  static constexpr std::array<std::array<unsigned, 4>, 6> kSquares{
      {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}};

  Vertex previous(std::size_t axis, Vertex i) const {
    return i > 0 ? i - 1 : lattice_.periodic[axis] ? lattice_.size[axis] - 1 : kNone;
  }
  Vertex next(std::size_t axis, Vertex i) const {
    return i + 1 < lattice_.size[axis] ? i + 1 : lattice_.periodic[axis] ? 0 : kNone;
  }
  std::array<Vertex, 2> cubes_along(std::size_t axis, Vertex i) const {
    return {previous(axis, i), next(axis, i) == kNone ? kNone : i};
  }

  std::array<Vertex, 8> cube(std::uint32_t block) const {
    const Lattice::Index low = lattice_.index(block);
    const std::array ends{low, Lattice::Index{next(0, low[0]), next(1, low[1]), next(2, low[2])}};
    std::array<Vertex, 8> corners;
    for (std::size_t i = 0; i < 8; ++i)
      corners[i] = lattice_.vertex({ends[i & 1][0], ends[i >> 1 & 1][1], ends[i >> 2][2]});
    return corners;
  }

  Lattice lattice_;
  Connectivity connectivity_;
};

class MeshVolume final : public Volume {
 public:
  MeshVolume(std::span<const Simplices> blocks, std::size_t vertices, Team& team) {
    Pulse pulse(team);
    for_each_row(blocks, vertices, 0, count_rows(blocks, vertices), [&](std::size_t, Corners ids) {
      pulse();
      std::ranges::sort(ids);
      if (std::ranges::adjacent_find(ids) == ids.end()) cells_.push_back(ids);
    });
    around_.assign(vertices, [&](auto&& add) {
      for (std::uint32_t c = 0; c < cells_.size(); ++c, pulse())
        for (const Vertex v : cells_[c]) add(v, c);
    });
  }

  std::size_t sides() const override { return 4; }

  void blocks_at(Vertex v, std::vector<std::uint32_t>& blocks) const override {
    blocks.insert(blocks.end(), around_[v].begin(), around_[v].end());
  }

  void corners_of(std::uint32_t block, std::vector<Vertex>& corners) const override {
    corners.insert(corners.end(), cells_[block].begin(), cells_[block].end());
  }

  void faces_of(std::uint32_t block, const Room&, std::vector<Face>& faces) const override {
    const auto [a, b, c, d] = cells_[block];
    add_tetrahedron(a, b, c, d, faces);
  }

  void neighbours(Vertex v, std::vector<Vertex>& found) const override {
    for (const std::uint32_t c : around_[v])
      for (const Vertex u : cells_[c])
        if (u != v && std::ranges::find(found, u) == found.end()) found.push_back(u);
  }

 private:
  Buffer<Corners> cells_;
  ListsByVertex around_;
};

}  // namespace

std::unique_ptr<Volume> volume_of(const Lattice& lattice) {
  return std::make_unique<GridVolume>(lattice);
}

std::unique_ptr<Volume> volume_of(std::span<const Simplices> blocks, std::size_t vertices,
                                  Team& team) {
  return std::make_unique<MeshVolume>(blocks, vertices, team);
}

}  // namespace morse_sandwich
