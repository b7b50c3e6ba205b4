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
      const Directions ends =
          graph.next_to(graph.component(lower, forests[lower].root(i))) & ~lower;
      flanks[lower][i - 1] = {std::uint8_t(lowest_bit(ends)), std::uint8_t(highest_bit(ends))};
    }
  }
}

void LinkTable::connect(const Stencil& stencil) {
  const auto byte = [](std::size_t i) { return std::uint8_t(i); };
  for (unsigned a = 0; a < stencil.size(); ++a)
    for (unsigned b = a + 1; b < stencil.size(); ++b) {
      if (stencil.between[a][b] == Stencil::kNowhere) continue;
      graph.join(a, b);
      touching[a] |= LinkEdges{1} << edges.size();
      touching[b] |= LinkEdges{1} << edges.size();
      direction[a][b] = stencil.between[a][b];
      direction[b][a] = stencil.between[b][a];
      edge_between[a][b] = edge_between[b][a] = byte(edges.size());
      edges.push_back({byte(a), byte(b)});
    }
  for (std::size_t e = 0; e < edges.size(); ++e)
    for_each_bit(graph.adjacent[edges[e].from] & graph.adjacent[edges[e].to],
                 [&](unsigned k) { opposite[k] |= LinkEdges{1} << e; });
}

Forest LinkTable::span(Directions lower) const {
  Forest forest;
  std::array<std::uint8_t, kMaxDirections> parents{};
  for (const Directions part : graph.components(lower)) {
    const auto root = least_by(part, [&](unsigned k) { return graph.remoteness(part, k); });
    forest.roots |= unsigned{root} << 4 * forest.components++;
    parents[root] = root;
    graph.grow(1u << root, part ^ 1u << root, parents);
  }
  for_each_bit(lower, [&](unsigned k) { forest.parents |= std::uint64_t{parents[k]} << 4 * k; });
  return forest;
}

}  // namespace morse_sandwich
