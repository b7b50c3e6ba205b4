#include "blocks/cut_table.hpp"

#include <utility>

#include "cubical/cube_table.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

using Sets = std::array<Directions, Stencil::kMaxDirections>;
using Span = Critical::Span;
/// Bit i stands for 2-cell i at the vertex.
using Facets = std::uint64_t;
constexpr std::uint8_t kNowhere = Stencil::kNowhere;

Directions next_to(const Sets& graph, Directions set) {
  Directions all = 0;
  for_each_bit(set, [&](unsigned k) { all |= graph[k]; });
  return all;
}

/// The connected parts, the largest first.
std::vector<Directions> parts_of(const Sets& graph, Directions set) {
  std::vector<Directions> parts;
  while (set) {
    Directions& part = parts.emplace_back();
    for (Directions ring = set & (0 - set); ring; ring = next_to(graph, ring) & set)
      part |= ring, set ^= ring;
  }
  std::ranges::sort(parts, {}, [](Directions p) { return std::pair(0 - count_bits(p), p); });
  return parts;
}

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

  void add(Directions lower, CutTable& table) const {
    Sets link{};
    Facets low_facets = 0;
    for (std::size_t i = 0; i < facets_.size(); ++i) {
      const Facet& facet = facets_[i];
      if (facet.vertices & ~lower) continue;
      link[facet.a] |= 1u << facet.b, link[facet.b] |= 1u << facet.a;
      low_facets |= Facets{1} << i;
    }
    const Directions higher = inside & ~lower;
    const auto upper = parts_of(touching_, higher);
    const auto way_up = [&](Directions part) { return centre(touching_, part, certain(higher)); };
    const std::uint8_t ascent = upper.empty() ? kNowhere : way_up(upper[0]);

    Star star;
    Critical cells;
    auto& names = table.names.emplace_back();
    Directions spanned = 0;
    for (const unsigned flat : strata_) {
      const Directions here = directions_in(flat);
      const auto name = [&](std::size_t p) {
        const auto earlier =
            std::ranges::count(names[p], name_of(flat), [](auto n) { return n & ~15; });
        names[p].push_back(std::uint16_t(name_of(flat) + earlier));
      };
      const Directions nodes = lower & stencil_.edges & here;
      spanned |= grow(link, spanned & here, nodes & ~spanned, star);
      for (const Directions part : parts_of(link, nodes & ~spanned)) {
        const std::uint8_t root = centre(link, part, part);
        star.parents[root] = root;
        spanned |= 1u << root | grow(link, 1u << root, part ^ 1u << root, star);
        if (flat == cut_axes_ && star.descent == kNowhere)
          star.descent = root;
        else
          cells.roots.push_back(root), name(1);
      }
      if (flat == cut_axes_ && star.descent == kNowhere) name(0);
      if (stencil_.dimension == 3 && count_bits(flat) == 1 && !(higher & here)) {
        cells.boundaries.push_back(
            boundary_of(facets_where([&](Directions v) { return !(v & ~here); })));
        cells.sides.push_back({kNowhere, kNowhere});
        name(2);
      }
      for (std::size_t i = 1; stencil_.dimension == 3 && flat == 0 && i < upper.size(); ++i) {
        Facets outline = 0;
        for (const Solid& solid : solids_)
          if (solid.vertices & upper[i]) outline ^= solid.facets;
        cells.boundaries.push_back(boundary_of(outline & low_facets));
        cells.sides.push_back({way_up(upper[i]), ascent});
        name(2);
      }
      if (flat == 0 && upper.empty()) name(std::size_t(stencil_.dimension));
    }

    if (stencil_.dimension == 2) {
      if (upper.empty()) cells.boundaries.emplace_back();
      for (const std::uint8_t root : cells.roots) {
        Directions part = 0, beyond = 0;
        for (Directions ring = 1u << root; ring; ring = next_to(link, ring) & ~part) part |= ring;
        for (const Facet& facet : facets_)
          if (facet.vertices & part) beyond |= facet.vertices & higher;
        Span& sides = cells.sides.emplace_back(Span{kNowhere, kNowhere});
        auto side = sides.begin();
        for (const Directions above : upper)
          if (above & beyond) *side++ = way_up(above);
      }
    }
    table.add(star, std::move(cells), ascent, stencil_.dimension);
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

  void find_cells() {
    for_each_bit(inside, [&](unsigned a) {
      for_each_bit(inside, [&](unsigned b) {
        if (stencil_.between[a][b] == kNowhere) return;
        touching_[a] |= 1u << b;
        if (a > b || (~stencil_.edges & (1u << a | 1u << b))) return;
        const unsigned far = is_cubical_ ? sum(a, b) : b;
        facets_.push_back(
            {std::uint8_t(a), std::uint8_t(b), std::uint8_t(far), 1u << a | 1u << b | 1u << far});
      });
    });
    for (const Facet& facet : facets_)
      for_each_bit(touching_[facet.a] & touching_[facet.b] & stencil_.edges, [&](unsigned c) {
        if (c < facet.b) return;
        Directions vertices = facet.vertices | 1u << c;
        if (is_cubical_)
          vertices |= 1u << sum(facet.a, c) | 1u << sum(facet.b, c) | 1u << sum(facet.far, c);
        solids_.push_back({vertices, facets_where([&](Directions v) { return !(v & ~vertices); })});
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
      for_each_bit(sure & touching_[near], [&](unsigned k) {
        const auto& q = stencil_.steps[k];
        if (p[0] * q[0] + p[1] * q[1] + p[2] * q[2] == moves_of(p)) sure ^= 1u << k;
      });
    });
    return sure;
  }

  /// A central root keeps the detours through the link short.
  std::uint8_t centre(const Sets& graph, Directions part, Directions allowed) const {
    std::pair<std::uint32_t, unsigned> least{kNone, 0};
    unsigned root = 0;
    for_each_bit(part & allowed, [&](unsigned k) {
      std::pair score(std::uint32_t{0}, k % stencil_.half);
      for (Directions ring = 1u << k, left = part ^ ring; left; left ^= ring) {
        score.first += count_bits(left);
        ring = next_to(graph, ring) & left;
      }
      if (score < least) least = score, root = k;
    });
    return std::uint8_t(root);
  }

  /// Hangs those of `left` that can be reached onto the nodes of `ring`, and gives them.
  static Directions grow(const Sets& link, Directions ring, Directions left, Star& star) {
    Directions reached = 0;
    while (const Directions next = next_to(link, ring) & left & ~reached) {
      for_each_bit(next,
                   [&](unsigned k) { star.parents[k] = std::uint8_t(lowest_bit(link[k] & ring)); });
      reached |= ring = next;
    }
    return reached;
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
  Sets touching_{};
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
