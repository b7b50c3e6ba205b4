#include "cubical/cube_table.hpp"

#include <utility>

#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

using Sets = std::array<Directions, Stencil::kMaxDirections>;
using Span = Critical::Span;

Directions union_of(const Sets& sets, Directions chosen) {
  Directions all = 0;
  for_each_bit(chosen, [&](unsigned k) { all |= sets[k]; });
  return all;
}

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
        border_[a] |= 1u << b;
        holders_[b] |= 1u << a;
      }
    }
    for (unsigned k = 0; k < stencil.size(); ++k) incident_[k] = border_[k] | holders_[k];
  }

  Directions covered_by(Directions neighbours) const {
    return neighbours | union_of(border_, neighbours);
  }

  std::uint16_t add_star(Directions covered, StarTable& table) const {
    const Directions open = stencil_.all ^ covered;
    // Only these cells are sure to be touched by their own neighbour, or sure not to be.
    const Directions certain = (covered & ~union_of(border_, covered)) | (open & by_moves_[1]);
    const Directions low = is_faces_ ? open : covered;
    const auto lower = parts(low), upper = parts(stencil_.all ^ low);
    const auto representative = [&](Directions part) { return centre(part, certain); };

    Star star;
    Critical cells;
    for (const Directions part : lower) {
      const std::uint8_t root = representative(part);
      span(part, certain, root, star);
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
          if (part & union_of(incident_, lower[i])) *side++ = representative(part);
      }
    }
    for (std::size_t i = 1; stencil_.dimension == 3 && i < upper.size(); ++i) {
      Directions outline = 0;
      for_each_bit(upper[i] & by_moves_[is_faces_ ? 3 : 1],
                   [&](unsigned k) { outline ^= incident_[k] & by_moves_[2]; });
      cells.boundaries.push_back(edges_of(outline, certain & low));
      cells.sides.push_back({representative(upper[i]), std::uint8_t(ascent)});
    }
    return table.add(star, std::move(cells), ascent, stencil_.dimension);
  }

 private:
  /// The connected parts, the largest first.
  std::vector<Directions> parts(Directions set) const {
    std::vector<Directions> found;
    while (set) {
      Directions& part = found.emplace_back();
      for (Directions ring = set & (0 - set); ring; ring = union_of(incident_, ring) & set)
        part |= ring, set ^= ring;
    }
    std::ranges::sort(found, {}, [](Directions p) { return std::pair(0 - count_bits(p), p); });
    return found;
  }

  /// Those of `nodes` that meet node `k` in a cell of the part.
  Directions next_to(unsigned k, Directions part, Directions nodes) const {
    return union_of(holders_, border_[k] & part) & nodes & ~(1u << k);
  }

  /// A central root keeps the detours through the link short. Of equals, neighbouring vertices
  /// choose the same axis, so that their paths run side by side.
  std::uint8_t centre(Directions part, Directions certain) const {
    std::pair<std::uint32_t, unsigned> best{0, 0};
    unsigned root = 0;
    for_each_bit(part & certain, [&](unsigned k) {
      const std::pair score(count_bits(next_to(k, part, part & certain)), 32 - k % stencil_.half);
      if (score > best) best = score, root = k;
    });
    return std::uint8_t(root);
  }

  void span(Directions part, Directions certain, std::uint8_t root, Star& star) const {
    const Directions nodes = part & certain;
    star.parents[root] = root;
    for (Directions ring = 1u << root, left = nodes ^ ring; left;) {
      for_each_bit(std::exchange(ring, 0), [&](unsigned parent) {
        const Directions children = next_to(parent, part, left);
        for_each_bit(children, [&](unsigned k) { star.parents[k] = std::uint8_t(parent); });
        ring |= children, left ^= children;
      });
    }
    if (is_faces_) return;
    // Any other lower neighbour touches the voxel where one of the nodes does.
    for_each_bit(part ^ nodes, [&](unsigned k) {
      const Directions touching = union_of(holders_, (border_[k] | 1u << k) & part) & nodes;
      star.parents[k] = touching >> root & 1 ? root : holder(k, nodes);
    });
  }

  std::uint8_t holder(unsigned k, Directions nodes) const {
    return std::uint8_t(lowest_bit((holders_[k] | 1u << k) & nodes));
  }

  /// The edges between neighbours that run along some 1-cells of the lower link.
  std::vector<Span> edges_of(Directions outline, Directions nodes) const {
    std::vector<Span> edges;
    for_each_bit(outline, [&](unsigned k) {
      for_each_bit(is_faces_ ? holders_[k] : border_[k], [&](unsigned end) {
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
  Sets border_{}, holders_{}, incident_{};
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
