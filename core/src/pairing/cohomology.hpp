// This file finds the pairs of dimension 1 in the reversed order, which computes cohomology. The
// coboundaries of the critical edges, moved up the dual gradient, give the same pairs (de Silva,
// Morozov and Vejdemo-Johansson, 2011). On a grid, those coboundaries are the boundaries of the
// reversed domain.
//
// That is quicker where a field ends in a wide plateau, as a scan's background does in a superlevel
// sweep. A class that dies there has its whole boundary moved across the plateau before its pivot
// is known. In the reversed order the class is born there, and its pivot is at the plateau's near
// side.
#pragma once

#include <cmath>
#include <map>

#include "pairing/saddle_saddle.hpp"

namespace morse_sandwich {

/// How many cells that are not yet paired have that key.
inline double unpaired_at(std::uint64_t key, const CriticalCells& cells, const Field& field) {
  const auto run =
      std::ranges::equal_range(cells.vertex, key, {}, [&](Vertex v) { return field.key(v); });
  const auto first = cells.killer.begin() + (run.begin() - cells.vertex.begin());
  return double(std::count(first, first + std::ssize(run), CriticalCells::kUnpaired));
}

/// Whether enough classes die on wide plateaus, beyond those born there, to pay for a second
/// gradient. The answer changes only the time.
inline bool is_quicker_reversed(const CriticalCellsByDimension& critical, const Field& field) {
  constexpr std::size_t kSamples = 256, kWide = kSamples / 16;
  // A crossing costs as much as the gradient of so many layers of the grid.
  constexpr double kLayers = 1;
  std::map<std::uint64_t, std::size_t> samples;
  for (std::uint64_t i = 0; i < kSamples; ++i)
    ++samples[field.key(Vertex((i * 0x9E3779B97F4A7C15 >> 32) * field.size >> 32))];
  double crossings = 0;
  for (const auto& [key, count] : samples)
    if (count >= kWide)
      crossings += (unpaired_at(key, critical[2], field) - unpaired_at(key, critical[1], field)) *
                   double(count) / kSamples;
  return crossings * kLayers > std::cbrt(double(field.size));
}

template <Reversible D>
void pair_in_reverse(const D& domain, CriticalCellsByDimension& critical, Team& team) {
  const CriticalCells edges = critical[2].reversed(team), triangles = critical[1].reversed(team);
  pair_critical_simplices(
      domain.reversed(team), edges, triangles, team, [&](Ordinal edge, Ordinal triangle) {
        record_pair(critical, 1, triangles.size() - 1 - triangle, edges.size() - 1 - edge);
      });
  critical[1].were_paired_in_reverse = true;
}

}  // namespace morse_sandwich
