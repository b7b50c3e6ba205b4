#include "plane/neighbour_table.hpp"

#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

/// The direction of one of the `joined` cells in the arc of `cells` that starts at `first`. The one
/// nearest the arc's middle is taken, as it tends to be the steepest.
std::uint8_t middle_of_arc(unsigned cells, unsigned first, unsigned joined) {
  unsigned length = 0;
  while (length < 8 && cells >> (first + length) % 8 & 1) ++length;
  std::uint8_t best = NeighbourTable::kStay;
  for (unsigned i = 0, most = 0; i < length; ++i)
    if (const unsigned k = (first + i) % 8, margin = std::min(i + 1, length - i);
        joined >> k & 1 && margin > most)
      best = std::uint8_t(k), most = margin;
  return best;
}

/// One direction for each arc, in order round the circle from the cell `from` on.
std::vector<std::uint8_t> arcs_of(std::uint8_t cells, unsigned from, unsigned joined) {
  std::vector<std::uint8_t> directions;
  for (unsigned i = from; i < from + 8; ++i)
    if (LowerLink::starts(cells) >> i % 8 & 1)
      directions.push_back(middle_of_arc(cells, i % 8, joined));
  return directions;
}

/// The direction nearest to `preferred`, or kStay if there is none.
std::uint8_t step_among(unsigned directions, unsigned preferred) {
  for (const unsigned turn : {0u, 7u, 1u, 6u, 2u, 5u, 3u, 4u})
    if (const unsigned k = (preferred + turn) % 8; directions >> k & 1) return std::uint8_t(k);
  return NeighbourTable::kStay;
}

NeighbourTable make(Connectivity connectivity, bool superlevel) {
  // Ties go by id. So a lower neighbour in this direction, or near it, has a lower value too. Such
  // steps do not wander over plateaus, which keeps the lines short in an 8-bit image.
  const unsigned sure_fall = superlevel ? 6 : 2;
  const LowerLink link_of = LowerLink::of(connectivity);
  const unsigned downwards = connectivity == Connectivity::faces ? 0x55 : link_of.kept,
                 upwards = connectivity == Connectivity::corners ? 0x55 : link_of.kept;
  NeighbourTable table;
  for (unsigned mask = 0; mask < 256; ++mask) {
    const std::uint8_t link = link_of(std::uint8_t(mask));
    // Both lists start at the first lower arc, so upper arc i lies between lower arcs i and i + 1.
    const unsigned from = lowest_bit(LowerLink::starts(link)) % 8;
    const auto lower = arcs_of(link, from, mask & downwards),
               upper = arcs_of(std::uint8_t(~link), from, ~mask & upwards);
    table.descent[mask] = step_among(mask & downwards, sure_fall);
    table.ascent[mask] = step_among(~mask & upwards, (sure_fall + 4) % 8);
    for (std::size_t i = 1; i < lower.size(); ++i)
      table.edges[mask][table.edge_count[mask]++] = {{lower[0], lower[i]},
                                                     {upper[i - 1], upper[i]}};
  }
  return table;
}

}  // namespace

const NeighbourTable& NeighbourTable::of(Connectivity connectivity, bool superlevel) {
  static const auto tables = [] {
    std::vector<NeighbourTable> made;
    for (int i = 0; i < 6; ++i) made.push_back(make(Connectivity(i / 2), i % 2));
    return made;
  }();
  return tables[2 * std::size_t(connectivity) + superlevel];
}

}  // namespace morse_sandwich
