#include "cubical/cube_table.hpp"

#include <utility>

#include "grid/bit_graph.hpp"

namespace morse_sandwich {
namespace {

using Span = Critical::Span;

/// Makes the star of each set of covered cells.
class Surface {
 public:
  explicit Surface(const Stencil& stencil)
      : stencil_(stencil), is_faces_(stencil.connectivity == Connectivity::faces) {
    for (unsigned a = 0; a < stencil.size(); ++a) {
      by_moves_[std::size_t(moves_of(stencil.steps[a]))] |= 1u << a;
      for (unsigned b = 0; b < stencil.size(); ++b) {
        const auto &p = stencil.steps[a], &q = stencil.steps[b];
        if (a == b || p[0] * q[0] + p[1] * q[1] + p[2] * q[2] != moves_of(p)) continue;
        border_.adjacent[a] |= 1u << b;
        holders_.adjacent[b] |= 1u << a;
        incident_.join(a, b);
      }
    }
  }

  Directions covered_by(Directions neighbours) const {
    return neighbours | border_.next_to(neighbours);
  }

  std::uint16_t add_star(Directions covered, StarTable& table) const {
    const Directions open = stencil_.all ^ covered;
    // Only these cells are sure to be touched by their own neighbour, or sure not to be.
    const Directions certain = (covered & ~border_.next_to(covered)) | (open & by_moves_[1]);
    const Directions low = is_faces_ ? open : covered;
    const auto lower = incident_.components(low), upper = incident_.components(stencil_.all ^ low);
    const auto representative = [&](Directions part) {
      return centre(meetings(part, certain), part & certain);
    };

    Star star;
    Critical cells;
    for (const Directions part : lower) {
      const std::uint8_t root = span(part, certain, star);
      part == lower[0] ? void(star.descent = root) : cells.roots.push_back(root);
    }
    const unsigned ascent = upper.empty() ? Stencil::kNowhere : representative(upper[0]);
    if (stencil_.dimension == 2) {
      if (upper.empty())
        cells.boundaries.push_back(edges_of(by_moves_[is_faces_ ? 2 : 1], certain & low));
      for (std::size_t i = 1; i < lower.size(); ++i) {
        Span& sides = cells.sides.emplace_back();
        auto side = sides.begin();
        for (const Directions part : upper)
          if (part & incident_.next_to(lower[i])) *side++ = representative(part);
      }
    }
    for (std::size_t i = 1; stencil_.dimension == 3 && i < upper.size(); ++i) {
      Directions outline = 0;
      for_each_bit(upper[i] & by_moves_[is_faces_ ? 3 : 1],
                   [&](unsigned k) { outline ^= incident_.adjacent[k] & by_moves_[2]; });
      cells.boundaries.push_back(edges_of(outline, certain & low));
      cells.sides.push_back({representative(upper[i]), std::uint8_t(ascent)});
    }
    return table.add(star, cells, ascent, stencil_.dimension);
  }

 private:
  /// Joins two of the certain cells of a part if they meet in a cell of that part.
  BitGraph meetings(Directions part, Directions certain) const {
    BitGraph graph;
    for_each_bit(part & certain, [&](unsigned k) {
      graph.adjacent[k] =
          holders_.next_to(border_.adjacent[k] & part) & part & certain & ~(1u << k);
    });
    return graph;
  }

  /// The node that meets the most. Of equals, neighbouring vertices choose the same axis, so that
  /// their paths run side by side.
  std::uint8_t centre(const BitGraph& graph, Directions nodes) const {
    return least_by(nodes, [&](unsigned k) {
      return std::pair(32 - count_bits(graph.adjacent[k]), k % stencil_.half);
    });
  }

  /// Gives the root.
  std::uint8_t span(Directions part, Directions certain, Star& star) const {
    const Directions nodes = part & certain;
    const BitGraph graph = meetings(part, certain);
    const std::uint8_t root = centre(graph, nodes);
    star.parents[root] = root;
    graph.grow(1u << root, nodes ^ 1u << root, star.parents);
    // With "corners", any other lower neighbour touches the voxel where one of the nodes does.
    for_each_bit(is_faces_ ? 0 : part ^ nodes, [&](unsigned k) {
      const Directions touching = holders_.next_to((border_.adjacent[k] | 1u << k) & part) & nodes;
      star.parents[k] = touching >> root & 1 ? root : holder(k, nodes);
    });
    return root;
  }

  std::uint8_t holder(unsigned k, Directions nodes) const {
    return std::uint8_t(lowest_bit((holders_.adjacent[k] | 1u << k) & nodes));
  }

  /// The edges between neighbours that run along some 1-cells of the lower link.
  std::vector<Span> edges_of(Directions outline, Directions nodes) const {
    std::vector<Span> edges;
    for_each_bit(outline, [&](unsigned k) {
      for_each_bit((is_faces_ ? holders_ : border_).adjacent[k], [&](unsigned end) {
        const auto a = is_faces_ ? std::uint8_t(k) : holder(k, nodes);
        const auto b = is_faces_ ? std::uint8_t(end) : holder(end, nodes);
        if (a != b) edges.push_back({std::min(a, b), std::max(a, b)});
      });
    });
    cancel_pairs(edges);
    return edges;
  }

  const Stencil& stencil_;
  bool is_faces_;
  /// By cell: the smaller cells round it, the larger ones that it is on the border of, and both.
  BitGraph border_, holders_, incident_;
  /// The faces, the edges and the corners are entries 1, 2 and 3.
  std::array<Directions, 4> by_moves_{};
};

}  // namespace

const CubeTable& CubeTable::of(const Stencil& stencil) {
  const auto built = [&]<int kWhich>() -> const CubeTable& {
    static const CubeTable table(stencil);
    return table;
  };
  if (stencil.connectivity == Connectivity::faces)
    return stencil.dimension == 3 ? built.operator()<0>() : built.operator()<1>();
  return stencil.dimension == 3 ? built.operator()<2>() : built.operator()<3>();
}

CubeTable::CubeTable(const Stencil& stencil)
    : flip_(stencil.connectivity == Connectivity::faces ? stencil.all : 0),
      groups_(nearer(stencil.all) + 1),
      squeezed_(256 * 256) {
  const Surface surface(stencil);
  const auto spread = [](unsigned near, unsigned far) {
    return (near & 0x1FF) | (near & 0x3FE00) << 4 | (far & 0xF) << 9 | (far & 0xF0) << 18;
  };
  // A set is no less than any of its subsets, so going down meets what it covers first.
  for (auto near = unsigned(groups_.size()); near-- > 0;) {
    const Directions covered = surface.covered_by(spread(near, 0));
    if (nearer(covered) != near) {
      groups_[near] = groups_[nearer(covered)];
      continue;
    }
    const unsigned free = corners(stencil.all ^ covered);
    groups_[near] = {std::uint16_t(stars.size()), std::uint8_t(free)};
    // The subsets of `free` come in the order of their squeezed bits.
    unsigned some = 0;
    do {
      open.push_back(stencil.all ^ (covered | spread(0, some)));
      surface.add_star(stencil.all ^ open.back(), *this);
    } while ((some = (some - free) & free) != 0);
  }
  for (unsigned both = 256; both < squeezed_.size(); ++both) {
    const unsigned free = both / 256, bits = both % 256,
                   rest = squeezed_[free / 2 * 256 + bits / 2];
    squeezed_[both] = std::uint8_t(free & 1 ? 2 * rest + (bits & 1) : rest);
  }
}

}  // namespace morse_sandwich
