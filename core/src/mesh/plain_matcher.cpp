#include "mesh/plain_matcher.hpp"

#include "mesh/lower_star.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

bool reaches_all(const PlainLink& link, Neighbours from, Neighbours all) {
  Neighbours left = all ^ from;
  while (left && from) {
    const Neighbours next = link.adjacent(lowest_bit(from)) & left;
    from = (from & (from - 1)) | next;
    left ^= next;
  }
  return !left;
}

}  // namespace

PlainMatcher::Match PlainMatcher::match(const PlainLink& link, Arena& arena) {
  const Vertex v = link.centre;
  if (!link || ranks_[v] == 0) return {nullptr, v};
  // A removed vertex has rank 0, which wraps round to the top.
  const std::uint32_t own = ranks_[v] - 1;
  Neighbours lower = 0;
  std::uint64_t highest = 0;
  for (unsigned k = link.size(); k-- > 0;) {
    const std::uint32_t rank = ranks_[link.neighbours[k]] - 1;
    lower = 2 * lower + (rank < own);
    highest = std::max(highest, std::uint64_t{rank} << 32 | link.neighbours[k]);
  }
  if (links_.dimension() < 3) return {span_forest(link, lower, arena), v};
  if (highest >> 32 == kNone) return {nullptr, v};

  // By duality in the sphere, the lower link has no cycle if what is not in it is connected.
  // For a disc, that includes the outside, which touches the rim.
  const Neighbours upper = (~Neighbours{0} >> (PlainLink::kMaxSize - link.size())) ^ lower;
  if (link.rim()) {
    const bool is_regular = reaches_all(link, upper & link.rim(), upper);
    for_each_bit(lower & link.rim(),
                 [&](unsigned k) { boundary_edges.push_back({v, link.neighbours[k]}); });
    return {is_regular ? span_forest(link, lower, arena) : nullptr, v};
  }
  if (!upper || !links_.is_plain(Vertex(highest)) || !reaches_all(link, upper & (0 - upper), upper))
    return {nullptr, kNone};
  const std::uint32_t* const star = span_forest(link, lower, arena);
  return {star, star ? Vertex(highest) : kNone};
}

/// Breadth first from the lowest vertex of each component, as Matcher does. Null if the lower link
/// is large, or is a graph with a cycle.
const std::uint32_t* PlainMatcher::span_forest(const PlainLink& link, Neighbours lower,
                                               Arena& arena) const {
  const unsigned size = count_bits(lower);
  if (size > kMaxLower) return nullptr;
  std::array<std::uint32_t, kMaxLower> ranks{}, found, by_slot, neighbours, parents, roots;
  std::array<std::uint32_t, PlainLink::kMaxSize> slot_of;
  for (unsigned i = 0, left = lower; i < size; ++i, left &= left - 1)
    ranks[i] = ranks_[link.neighbours[found[i] = lowest_bit(left)]];
  const auto slots = count_smaller(ranks, size);
  for (unsigned i = 0; i < size; ++i) {
    slot_of[by_slot[slots[i]] = found[i]] = slots[i];
    neighbours[slots[i]] = link.neighbours[found[i]];
  }

  // Those of `ring` are yet to be done, and all their parents are `inside`.
  Neighbours ring = 0, reached = 0, done = 0, inside = 0, cycles = 0;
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
    const Neighbours earlier = link.adjacent(k) & done;
    cycles |= earlier & (earlier - 1);
    done |= 1u << k;
    reached |= done | (link.adjacent(k) & lower);
  }
  if (cycles && links_.dimension() < 3) return nullptr;
  using Words = LowerStar::Words;
  return LowerStar::pack(std::array<Words, LowerStar::kParts>{Words(neighbours.data(), size),
                                                              Words(parents.data(), size),
                                                              Words(roots.data(), components)},
                         arena);
}

}  // namespace morse_sandwich
