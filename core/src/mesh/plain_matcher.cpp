#include "mesh/plain_matcher.hpp"

#include "mesh/lower_star.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

/// The part of `all` that is not connected to `from`.
Neighbours cut_off(const PlainLink& link, Neighbours from, Neighbours all) {
  Neighbours left = all ^ from;
  while (left && from) {
    const Neighbours next = link.adjacent(lowest_bit(from)) & left;
    from = (from & (from - 1)) | next;
    left ^= next;
  }
  return left;
}

}  // namespace

PlainMatcher::Match PlainMatcher::match(const PlainLink& link, Arena& arena) {
  const Vertex v = link.centre;
  if (!link || times_[v] == 0) return {nullptr, v};
  // A removed vertex has time 0, which wraps round to the top.
  const std::uint32_t own = times_[v] - 1;
  Neighbours lower = 0;
  std::uint64_t highest = 0;
  for (unsigned k = link.size(); k-- > 0;) {
    const std::uint32_t time = times_[link.neighbours[k]] - 1;
    lower = 2 * lower + (time < own);
    highest = std::max(highest, std::uint64_t{time} << 32 | k);
  }
  triangles_.clear(), sides_.clear();
  if (links_.dimension() < 3 || matching_ == Matching::components)
    return {span_forest(link, lower, false, arena), v};
  if (highest >> 32 == kNone) return {nullptr, v};
  for_each_bit(lower & link.rim(),
               [&](unsigned k) { boundary_edges.push_back({v, link.neighbours[k]}); });

  // By duality in the sphere, the lower link has a cycle round each component of the rest but one.
  // That one, the mainland, has the highest neighbour, or in a disc the outside beyond the rim.
  const Neighbours upper = (~Neighbours{0} >> (PlainLink::kMaxSize - link.size())) ^ lower;
  const Neighbours mainland = upper & (link.rim() ? link.rim() : 1u << Vertex(highest));
  const Vertex ascent = link.rim() || !upper ? v : link.neighbours[Vertex(highest)];
  if (links_.is_plain(ascent) && list_islands(link, cut_off(link, mainland, upper), ascent))
    if (const std::uint32_t* star = span_forest(link, lower, !(upper | link.rim()), arena))
      return {star, ascent};
  return {nullptr, link.rim() ? v : kNone};
}

/// As in a grid, a critical triangle stands for the cone over the outline of each island.
bool PlainMatcher::list_islands(const PlainLink& link, Neighbours islands, Vertex mainland) {
  for (std::uint32_t i = 0; islands; ++i) {
    const Vertex inland = link.neighbours[lowest_bit(islands)];
    const Neighbours island = islands ^ cut_off(link, islands & (0 - islands), islands);
    if (!links_.is_plain(inland) || !link.outline(island, [](unsigned, unsigned) {})) return false;
    triangles_.insert(triangles_.end(), {LowerStar::kRoot, island});
    sides_.insert(sides_.end(), {i, inland, i, mainland});
    islands ^= island;
  }
  return true;
}

/// Breadth first from the lowest vertex of each component, as Matcher does. Null if the lower link
/// is large.
const std::uint32_t* PlainMatcher::span_forest(const PlainLink& link, Neighbours lower,
                                               bool is_maximum, Arena& arena) {
  const unsigned size = count_bits(lower);
  if (size > kMaxLower) return nullptr;
  std::array<std::uint32_t, kMaxLower> times{}, found, by_slot, neighbours, parents, roots;
  std::array<std::uint32_t, PlainLink::kMaxSize> slot_of;
  for (unsigned i = 0, left = lower; i < size; ++i, left &= left - 1)
    times[i] = times_[link.neighbours[found[i] = lowest_bit(left)]];
  const auto slots = count_smaller(times, size);
  for (unsigned i = 0; i < size; ++i) {
    slot_of[by_slot[slots[i]] = found[i]] = slots[i];
    neighbours[slots[i]] = link.neighbours[found[i]];
  }

  using Words = LowerStar::Words;
  const auto packed = [&](std::uint32_t components) {
    return LowerStar::pack(std::array{Words(neighbours.data(), size), Words(parents.data(), size),
                                      Words(roots.data(), components), Words(triangles_),
                                      Words(&link.centre, is_maximum), Words(sides_)},
                           arena);
  };
  if (matching_ == Matching::components && size > 0 && !cut_off(link, 1u << by_slot[0], lower)) {
    parents.fill(0), parents[roots[0] = 0] = LowerStar::kRoot;
    return packed(1);
  }

  // In a link with no triangles, each edge that the forest lacks is critical.
  const bool is_graph = links_.dimension() < 3;
  // Those of `ring` are yet to be done, and all their parents are `inside`.
  Neighbours ring = 0, reached = 0, done = 0, inside = 0;
  std::uint32_t components = 0;
  for (unsigned i = 0, root = 0, k; i < size; ++i) {
    inside = choose(ring, inside, done);
    ring = choose(ring, ring, reached ^ done);
    if (ring) {
      k = lowest_bit(ring);
      ring &= ring - 1;
      parents[slot_of[k]] = slot_of[lowest_bit(link.adjacent(k) & inside)];
    } else {
      while (done >> by_slot[root] & 1) ++root;
      k = by_slot[roots[components] = root];
      parents[root] = LowerStar::kRoot | components++;
    }
    if (const Neighbours earlier = link.adjacent(k) & done; is_graph && earlier & (earlier - 1))
      for_each_bit(earlier ^ 1u << by_slot[parents[slot_of[k]]], [&](unsigned j) {
        triangles_.insert(triangles_.end(), {slot_of[j], slot_of[k]});
      });
    done |= 1u << k;
    reached |= done | (link.adjacent(k) & lower);
  }
  return packed(components);
}

}  // namespace morse_sandwich
