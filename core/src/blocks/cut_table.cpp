#include "blocks/cut_table.hpp"

#include <utility>

#include "cubical/cube_table.hpp"
#include "grid/bit_graph.hpp"

namespace morse_sandwich {
namespace {

using Span = Critical::Span;
/// Bit i stands for 2-cell i at the vertex.
using Facets = std::uint64_t;
constexpr std::uint8_t kNowhere = Stencil::kNowhere;

/// The cells at a vertex that has one position in its block.
class CutStar {
 public:
  CutStar(const Stencil& stencil, CutTable::Position position)
      : stencil_(stencil), is_cubical_(stencil.connectivity == Connectivity::faces) {
    inside = stencil.all;
    for (std::size_t axis = 0; axis < std::size_t(stencil.dimension); ++axis, position /= 3) {
      sides_[axis] = position % 3;
      for (unsigned k = 0; k < stencil.size(); ++k) {
        const int step = stencil.steps[k][axis];
        if (step != 0) moving_[axis] |= 1u << k;
        if (sides_[axis] == (step < 0 ? 1u : step > 0 ? 2u : 3u)) inside &= ~(1u << k);
      }
      if (sides_[axis] != 0) cut_axes_ |= 1u << axis;
    }
    find_cells();
  }

  /// Adds the row for these lower neighbours.
  void add(Directions lower, CutTable& table) const {
    Row row = start(lower);
    // The lowest strata come first, so that the higher ones hang on to their forests.
    for (const unsigned flat : strata_) {
      match_edges(flat, row);
      if (stencil_.dimension == 3) add_critical_facets(flat, row);
    }
    if (row.upper.empty()) name(0, std::size_t(stencil_.dimension), row);  // A maximum.
    if (stencil_.dimension == 2) add_sides_of_edges(row);
    table.names.push_back(std::move(row.names));
    table.add(row.star, row.cells, row.ascent, stencil_.dimension);
  }

  /// The directions that stay in the block.
  Directions inside;

 private:
  /// A 2-cell, with its edges to `a` and `b`. A triangle's `far` corner is `b` again.
  struct Facet {
    std::uint8_t a, b, far;
    Directions vertices;
  };
  struct Solid {
    Directions vertices;
    Facets facets;
  };

  /// A row in the making.
  struct Row {
    Directions lower = 0, higher = 0, spanned = 0;
    BitGraph lower_link;
    Facets lower_facets = 0;
    /// The components of the upper link, and the step up into the first.
    std::vector<Directions> upper;
    std::uint8_t ascent = kNowhere;
    Star star;
    Critical cells;
    std::array<std::vector<std::uint16_t>, 4> names;
  };

  Row start(Directions lower) const {
    Row row;
    row.lower = lower, row.higher = inside & ~lower;
    row.lower_facets = facets_where([&](Directions v) { return !(v & ~lower); });
    for_each_bit(row.lower_facets,
                 [&](unsigned i) { row.lower_link.join(facets_[i].a, facets_[i].b); });
    row.upper = touching_.components(row.higher);
    if (!row.upper.empty()) row.ascent = way_up(row.upper[0], row);
    return row;
  }

  /// Names a further critical p-cell in a stratum.
  void name(unsigned flat, std::size_t p, Row& row) const {
    const auto earlier =
        std::ranges::count(row.names[p], name_of(flat), [](auto n) { return n & ~15; });
    row.names[p].push_back(std::uint16_t(name_of(flat) + earlier));
  }

  /// Extends the forest over a stratum. What it can't reach gets new roots. The first in the
  /// vertex's own stratum is its descent, and any other is a critical edge.
  void match_edges(unsigned flat, Row& row) const {
    const BitGraph& link = row.lower_link;
    const Directions here = directions_in(flat), nodes = row.lower & stencil_.edges & here;
    const auto lacks_descent = [&] { return flat == cut_axes_ && row.star.descent == kNowhere; };
    row.spanned |= link.grow(row.spanned & here, nodes & ~row.spanned, row.star.parents);
    for (const Directions part : link.components(nodes & ~row.spanned)) {
      const std::uint8_t root = centre(link, part, part);
      row.star.parents[root] = root;
      row.spanned |= 1u << root | link.grow(1u << root, part ^ 1u << root, row.star.parents);
      if (lacks_descent())
        row.star.descent = root;
      else
        row.cells.roots.push_back(root), name(flat, 1, row);
    }
    if (lacks_descent()) name(flat, 0, row);  // A minimum.
  }

  /// In a face of the block, a maximum of that face is a critical 2-cell. Inside, there is one
  /// round each component of the upper link but the first.
  void add_critical_facets(unsigned flat, Row& row) const {
    const auto add_one = [&](Facets facets, Span sides) {
      row.cells.boundaries.push_back(boundary_of(facets));
      row.cells.sides.push_back(sides);
      name(flat, 2, row);
    };
    if (const Directions here = directions_in(flat); count_bits(flat) == 1 && !(row.higher & here))
      add_one(facets_where([&](Directions v) { return !(v & ~here); }), {kNowhere, kNowhere});
    for (std::size_t i = 1; flat == 0 && i < row.upper.size(); ++i) {
      Facets outline = 0;
      for (const Solid& solid : solids_)
        if (solid.vertices & row.upper[i]) outline ^= solid.facets;
      add_one(outline & row.lower_facets, {way_up(row.upper[i], row), row.ascent});
    }
  }

  /// In 2D, the dual leads from a critical edge up into the upper components that flank it.
  void add_sides_of_edges(Row& row) const {
    if (row.upper.empty()) row.cells.boundaries.emplace_back();
    for (const std::uint8_t root : row.cells.roots) {
      const Directions part = row.lower_link.component(row.lower, root);
      Directions beyond = 0;
      for (const Facet& facet : facets_)
        if (facet.vertices & part) beyond |= facet.vertices & row.higher;
      auto side = row.cells.sides.emplace_back(Span{kNowhere, kNowhere}).begin();
      for (const Directions above : row.upper)
        if (above & beyond) *side++ = way_up(above, row);
    }
  }

  void find_cells() {
    for_each_bit(inside, [&](unsigned a) {
      for_each_bit(inside, [&](unsigned b) {
        if (stencil_.between[a][b] == kNowhere) return;
        touching_.join(a, b);
        if (a > b || (~stencil_.edges & (1u << a | 1u << b))) return;
        const unsigned far = is_cubical_ ? sum(a, b) : b;
        facets_.push_back(
            {std::uint8_t(a), std::uint8_t(b), std::uint8_t(far), 1u << a | 1u << b | 1u << far});
      });
    });
    for (const Facet& facet : facets_)
      for_each_bit(touching_.adjacent[facet.a] & touching_.adjacent[facet.b] & stencil_.edges,
                   [&](unsigned c) {
                     if (c < facet.b) return;
                     Directions vertices = facet.vertices | 1u << c;
                     if (is_cubical_)
                       vertices |=
                           1u << sum(facet.a, c) | 1u << sum(facet.b, c) | 1u << sum(facet.far, c);
                     solids_.push_back(
                         {vertices, facets_where([&](Directions v) { return !(v & ~vertices); })});
                   });
    for (unsigned flat = 0; flat < 8; ++flat)
      if (!(flat & ~cut_axes_)) strata_.push_back(flat);
    std::ranges::sort(strata_, {}, [&](unsigned flat) { return name_of(flat); });
  }

  unsigned sum(unsigned a, unsigned b) const {
    const auto &p = stencil_.steps[a], &q = stencil_.steps[b];
    return stencil_.find({p[0] + q[0], p[1] + q[1], p[2] + q[2]});
  }

  template <class Test>
  Facets facets_where(Test&& test) const {
    Facets found = 0;
    for (std::size_t i = 0; i < facets_.size(); ++i)
      found |= Facets{test(facets_[i].vertices)} << i;
    return found;
  }

  /// A stratum is given by the axes along which it is flat. These are the directions in its
  /// closure.
  Directions directions_in(unsigned flat) const {
    Directions directions = inside;
    for_each_bit(flat, [&](unsigned axis) { directions &= ~moving_[axis]; });
    return directions;
  }

  /// Lower strata come first. Two bits for each axis say which way the stratum extends.
  std::uint16_t name_of(unsigned flat) const {
    unsigned name = (3 - count_bits(flat)) << 10;
    for (std::size_t axis = 0; axis < 3; ++axis)
      if (!(flat >> axis & 1)) name |= (sides_[axis] ? sides_[axis] : 3) << 4 << 2 * axis;
    return std::uint16_t(name);
  }

  /// A cubical row does not say if a neighbour is higher once a nearer one covers it.
  Directions certain(Directions higher) const {
    Directions sure = higher;
    for_each_bit(is_cubical_ ? higher : 0, [&](unsigned near) {
      const auto& p = stencil_.steps[near];
      for_each_bit(sure & touching_.adjacent[near], [&](unsigned k) {
        const auto& q = stencil_.steps[k];
        if (p[0] * q[0] + p[1] * q[1] + p[2] * q[2] == moves_of(p)) sure ^= 1u << k;
      });
    });
    return sure;
  }

  std::uint8_t centre(const BitGraph& graph, Directions part, Directions allowed) const {
    return least_by(part & allowed, [&](unsigned k) {
      return std::pair(graph.remoteness(part, k), k % stencil_.half);
    });
  }

  std::uint8_t way_up(Directions part, const Row& row) const {
    return centre(touching_, part, certain(row.higher));
  }

  std::vector<Span> boundary_of(Facets facets) const {
    std::vector<Span> edges;
    for_each_bit(facets, [&](unsigned i) {
      const Facet& facet = facets_[i];
      edges.insert(edges.end(), {{facet.a, kNowhere}, {facet.b, kNowhere}, {facet.a, facet.far}});
      if (is_cubical_) edges.push_back({facet.b, facet.far});
    });
    cancel_pairs(edges);
    return edges;
  }

  const Stencil& stencil_;
  bool is_cubical_;
  std::array<unsigned, 3> sides_{};
  unsigned cut_axes_ = 0;
  std::array<Directions, 3> moving_{};
  BitGraph touching_;
  std::vector<Facet> facets_;
  std::vector<Solid> solids_;
  std::vector<unsigned> strata_;
};

}  // namespace

const CutTable& CutTable::of(const Stencil& stencil) {
  const auto built = [&]<int kWhich>() -> const CutTable& {
    static const CutTable table(stencil);
    return table;
  };
  if (stencil.connectivity == Connectivity::faces)
    return stencil.dimension == 3 ? built.operator()<0>() : built.operator()<1>();
  return stencil.dimension == 3 ? built.operator()<2>() : built.operator()<3>();
}

CutTable::CutTable(const Stencil& stencil) {
  const bool is_cubical = stencil.connectivity == Connectivity::faces;
  links_ = is_cubical ? CubeTable::of(stencil).open.size() : std::size_t{stencil.all} + 1;
  for (Position position = 0; position < (stencil.dimension == 3 ? 27 : 9); ++position) {
    const CutStar star(stencil, position);
    for (std::uint32_t link = 0; link < links_; ++link) {
      const Directions lower = is_cubical ? CubeTable::of(stencil).open[link] : link;
      rows_.push_back(std::uint16_t(stars.size()));
      if (!(lower & ~star.inside)) star.add(lower, *this);
    }
  }
}

}  // namespace morse_sandwich
