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

// One is taken from each time. A removed vertex has time 0, which then wraps round to the top.

void PlainMatcher::survey_run(const PlainLink& link, std::size_t run) {
  constexpr std::size_t kSize = Surveys::kSize;
  surveys_.first = link.centre, surveys_.count = Vertex(std::min(run, kSize));
  vectorised([&] {
    std::array<std::uint32_t, kSize> lower{}, lowest{}, highest{}, latest{}, earliest;
    earliest.fill(kNone);
    const std::uint32_t* const own = &times_[link.centre];
    // With a plain loop here, GCC fuses two of its rounds and no longer vectorises the inner one.
    for_each_bit(link.all(), [&](unsigned k) {
      const std::uint32_t *const others = &times_[link.neighbour(k)], bit = 1u << k;
      for (std::size_t i = 0; i < kSize; ++i) {
        const std::uint32_t time = others[i] - 1, low = earliest[i], high = latest[i];
        lower[i] |= choose(time < own[i] - 1, bit, 0);
        lowest[i] = choose(time < low, k, lowest[i]), earliest[i] = time < low ? time : low;
        highest[i] = choose(time < high, highest[i], k), latest[i] = time < high ? high : time;
      }
    });
    surveys_.lower = lower, surveys_.lowest = lowest;
    surveys_.highest = highest, surveys_.latest = latest;
  });
}

PlainMatcher::Survey PlainMatcher::survey(const PlainLink& link, std::size_t run) {
  constexpr std::size_t kShortestRun = 5;
  if (link.centre - surveys_.first >= surveys_.count && run >= kShortestRun) {
    // The vector instructions read past the end of a short run.
    Vertex last = link.centre;
    for (unsigned k = 0; k < link.size(); ++k) last = std::max(last, link.neighbour(k));
    if (last + Surveys::kSize <= times_.size()) survey_run(link, run);
  }
  if (const Vertex i = link.centre - surveys_.first; i < surveys_.count)
    return {surveys_.lower[i], surveys_.lowest[i], surveys_.highest[i],
            surveys_.latest[i] == kNone};

  const std::uint32_t own = times_[link.centre] - 1;
  Neighbours lower = 0;
  std::uint64_t highest = 0, least = ~std::uint64_t{0};
  for (unsigned k = link.size(); k-- > 0;) {
    const std::uint32_t time = times_[link.neighbour(k)] - 1;
    lower = 2 * lower + (time < own);
    highest = std::max(highest, std::uint64_t{time} << 32 | k);
    least = std::min(least, std::uint64_t{time} << 32 | k);
  }
  return {lower, unsigned(least), unsigned(highest), highest >> 32 == kNone};
}

PlainMatcher::Match PlainMatcher::match(Vertex v, std::size_t run, Arena& arena) {
  if (!links_.is_plain(v) || times_[v] == 0) return {nullptr, v};
  const PlainLink link = links_[v];
  const auto [lower, lowest, highest, has_removed] = survey(link, run);
  const bool needs_dual = links_.dimension() == 3 && matching_ == Matching::whole;
  if (needs_dual) {
    if (has_removed) return {nullptr, v};
    for_each_bit(lower & link.rim(),
                 [&](unsigned k) { boundary_edges.push_back({v, link.neighbour(k)}); });
  }
  const Match left_out{nullptr, !needs_dual || link.rim() ? v : kNone};
  const Neighbours upper = link.all() ^ lower;
  const Vertex ascent = !needs_dual || link.rim() || !upper ? v : link.neighbour(highest);
  if (!links_.is_plain(ascent)) return left_out;
  Known* const known = link.has_shared_shape() ? &known_for(link, lower, lowest) : nullptr;
  if (known && known->star) return {known->star, ascent, 0};
  if (count_bits(lower) > kMaxLower) return left_out;

  // By duality in the sphere, the lower link has a cycle round each component of the rest but one.
  // That one, the mainland, has the highest neighbour, or in a disc the outside beyond the rim.
  triangles_.clear(), sides_.clear();
  const Neighbours mainland = upper & (link.rim() ? link.rim() : 1u << highest);
  if (needs_dual && !list_islands(link, cut_off(link, mainland, upper), ascent)) return left_out;
  const bool is_maximum = needs_dual && !(upper | link.rim());
  const std::uint32_t* const star = span_forest(link, lower, lowest, is_maximum, arena);
  const std::uint8_t critical = LowerStar(star).critical_dimensions();
  if (known && critical == 0) known->star = star;
  return {star, ascent, critical};
}

/// Its star is null if it is yet to be found.
PlainMatcher::Known& PlainMatcher::known_for(const PlainLink& link, Neighbours lower,
                                             unsigned lowest) {
  if (known_.empty()) known_.resize(std::min(kMostKnown, std::bit_ceil(times_.size() / 8)));
  const std::uint64_t key =
      (std::uint64_t{lower} << 5 | lowest) + (reinterpret_cast<std::uintptr_t>(link.shape) << 20);
  Known& known = known_[(key * 0x9E3779B97F4A7C15 >> 48) & (known_.size() - 1)];
  if (known.shape != link.shape || known.lower != lower || known.lowest != lowest)
    known = {link.shape, lower, lowest, nullptr};
  return known;
}

/// As in a grid, a critical triangle stands for the cone over the outline of each island.
bool PlainMatcher::list_islands(const PlainLink& link, Neighbours islands, Vertex mainland) {
  for (std::uint32_t i = 0; islands; ++i) {
    const Vertex inland = link.neighbour(lowest_bit(islands));
    const Neighbours island = islands ^ cut_off(link, islands & (0 - islands), islands);
    if (!links_.is_plain(inland) || !link.outline(island, [](unsigned, unsigned) {})) return false;
    triangles_.insert(triangles_.end(), {LowerStar::kRoot, island});
    sides_.insert(sides_.end(), {i, inland, i, mainland});
    islands ^= island;
  }
  return true;
}

/// Breadth first from the lowest vertex of each component, as Matcher does.
const std::uint32_t* PlainMatcher::span_forest(const PlainLink& link, Neighbours lower,
                                               unsigned lowest, bool is_maximum, Arena& arena) {
  const bool is_indexed = link.has_shared_shape();
  std::array<std::uint32_t, kMaxLower> by_slot, neighbours, parents, roots;
  std::array<std::uint32_t, PlainLink::kMaxSize> slot_of;
  unsigned size = 0;
  const auto give_slot = [&](unsigned k) {
    neighbours[size] = is_indexed ? k : link.neighbour(k);
    by_slot[slot_of[k] = size++] = k;
  };
  if (lower) give_slot(lowest), for_each_bit(lower ^ 1u << lowest, give_slot);

  using Words = LowerStar::Words;
  const auto packed = [&](std::uint32_t components) {
    return LowerStar::pack(std::array{Words(neighbours.data(), size), Words(parents.data(), size),
                                      Words(roots.data(), components), Words(triangles_),
                                      Words(&link.centre, is_maximum), Words(sides_)},
                           arena, is_indexed);
  };
  if (matching_ == Matching::components && size > 0 && !cut_off(link, 1u << by_slot[0], lower)) {
    parents.fill(0), parents[roots[0] = 0] = LowerStar::kRoot;
    return packed(1);
  }

  const auto lowest_of = [&](Neighbours some) {
    std::uint64_t least = ~std::uint64_t{0};
    for_each_bit(some, [&](unsigned k) {
      least = std::min(least, std::uint64_t{times_[link.neighbour(k)]} << 32 | k);
    });
    return unsigned(least);
  };
  // In a link with no triangles, each edge that the forest lacks is critical.
  const bool is_graph = links_.dimension() < 3;
  // Those of `ring` are yet to be done, and all their parents are `inside`.
  Neighbours ring = 0, reached = 0, done = 0, inside = 0;
  std::uint32_t components = 0;
  for (unsigned i = 0, k; i < size; ++i) {
    inside = choose(ring, inside, done);
    ring = choose(ring, ring, reached ^ done);
    if (ring) {
      k = lowest_bit(ring);
      ring &= ring - 1;
      parents[slot_of[k]] = slot_of[lowest_bit(link.adjacent(k) & inside)];
    } else {
      k = done ? lowest_of(lower ^ done) : lowest;
      const std::uint32_t root = roots[components] = slot_of[k];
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
