// This file averages values on cells to the cells' vertices.
#include <cmath>

#include "mesh/rows.hpp"
#include "morse_sandwich/subdivide.hpp"

namespace morse_sandwich {

Buffer<double> means_at_vertices(std::span<const CellValues> lists, std::size_t vertices,
                                 Team& team) {
  Pulse pulse(team);
  const auto for_each_corner = [&](auto&& f) {
    for (const CellValues& cells : lists) {
      const std::size_t count = cells.values.size();
      if (cells.offsets.size != count + 1 || (!cells.keep.empty() && cells.keep.size() != count))
        throw_malformed();
      for (std::size_t c = 0; c < count; ++c, pulse()) {
        if (!cells.keep.empty() && !cells.keep[c]) continue;
        const auto stop = std::size_t(cells.offsets[c + 1]);
        if (stop > cells.ids.size) throw_malformed();
        for (auto at = std::size_t(cells.offsets[c]); at < stop; ++at) {
          std::int64_t id = cells.ids[at];
          if (!cells.vertex_of_id.empty())
            id = cells.vertex_of_id[checked_vertex(id, cells.vertex_of_id.size())];
          f(checked_vertex(id, vertices), cells.values[c]);
        }
      }
    }
  };
  // We sum the differences from one of a vertex's values, which are 0 on a plateau.
  Buffer<double> means(vertices, 0.0), totals(vertices, 0.0);
  Buffer<std::uint32_t> counts(vertices, 0);
  for_each_corner([&](Vertex v, double value) { means[v] = std::isfinite(value) ? value : 0; });
  for_each_corner([&](Vertex v, double value) { totals[v] += value - means[v], ++counts[v]; });
  team.each(vertices, [&](std::size_t v) { means[v] += totals[v] / std::max(counts[v], 1u); });
  return means;
}

}  // namespace morse_sandwich
