#include "grid/link_table.hpp"

#include "support/bits.hpp"

namespace morse_sandwich {

const LinkTable& LinkTable::of(int dimension) {
  if (dimension == 3) {
    static const LinkTable volume(3);
    return volume;
  }
  static const LinkTable flat[] = {LinkTable(0), LinkTable(1), LinkTable(2)};
  return flat[dimension];
}

LinkTable::LinkTable(int dimension) : all(Stencil::of(dimension, Connectivity::simplices).all) {
  connect(Stencil::of(dimension, Connectivity::simplices));
  for (Directions lower = 0; lower <= all; ++lower) forests.push_back(span(lower));
  for (Directions lower = 0; lower <= all; ++lower) {
    unsigned critical = lower == 0 ? 1 : lower == all ? 1u << dimension : 0;
    if (forests[lower].components > 1) critical |= 2;
    if (dimension == 3 && forests[all ^ lower].components > 1) critical |= 4;
    summaries.push_back(std::uint8_t(critical | forests[lower].root(0) << 4));
    if (dimension != 2) continue;
    flanks.emplace_back();
    for (unsigned i = 1; i < forests[lower].components; ++i) {
      const Directions ends = adjacent_to(component(lower, forests[lower].root(i))) & ~lower;
      flanks[lower][i - 1] = {std::uint8_t(lowest_bit(ends)), std::uint8_t(highest_bit(ends))};
    }
  }
}

void LinkTable::connect(const Stencil& stencil) {
  const auto byte = [](std::size_t i) { return std::uint8_t(i); };
  for (unsigned a = 0; a < stencil.size(); ++a)
    for (unsigned b = a + 1; b < stencil.size(); ++b) {
      if (stencil.between[a][b] == Stencil::kNowhere) continue;
      adjacent[a] |= 1u << b;
      adjacent[b] |= 1u << a;
      touching[a] |= LinkEdges{1} << edges.size();
      touching[b] |= LinkEdges{1} << edges.size();
      direction[a][b] = stencil.between[a][b];
      direction[b][a] = stencil.between[b][a];
      edge_between[a][b] = edge_between[b][a] = byte(edges.size());
      edges.push_back({byte(a), byte(b)});
    }
  for (std::size_t e = 0; e < edges.size(); ++e)
    for_each_bit(adjacent[edges[e].from] & adjacent[edges[e].to],
                 [&](unsigned k) { opposite[k] |= LinkEdges{1} << e; });
}

Directions LinkTable::adjacent_to(Directions set) const {
  Directions found = 0;
  for_each_bit(set, [&](unsigned k) { found |= adjacent[k]; });
  return found;
}

Directions LinkTable::component(Directions within, unsigned k) const {
  Directions reached = 0;
  for (Directions ring = 1u << k; ring; ring = adjacent_to(ring) & within & ~reached)
    reached |= ring;
  return reached;
}

Forest LinkTable::span(Directions lower) const {
  // A central root is close to the steepest descent, and keeps the detours through the link short.
  const auto centre = [&](Directions part) {
    unsigned best = 0;
    int least = 1000;
    for_each_bit(part, [&](unsigned k) {
      int distances = 0;
      for (Directions ring = 1u << k, left = part ^ ring; left; left ^= ring) {
        distances += std::popcount(left);
        ring = adjacent_to(ring) & left;
      }
      if (distances < least) least = distances, best = k;
    });
    return best;
  };

  std::vector<Directions> parts;
  for (Directions left = lower; left; left ^= parts.back())
    parts.push_back(component(left, lowest_bit(left)));
  std::ranges::sort(parts, {}, [](Directions p) { return std::pair(-std::popcount(p), p); });

  Forest forest;
  for (const Directions part : parts) {
    const unsigned root = centre(part);
    forest.roots |= root << 4 * forest.components++;
    forest.parents |= std::uint64_t{root} << 4 * root;
    for (Directions ring = 1u << root, left = part ^ ring; left; left ^= ring) {
      const Directions next = adjacent_to(ring) & left;
      for_each_bit(next, [&](unsigned k) {
        forest.parents |= std::uint64_t{lowest_bit(adjacent[k] & ring)} << 4 * k;
      });
      ring = next;
    }
  }
  return forest;
}

}  // namespace morse_sandwich
