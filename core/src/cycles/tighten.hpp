// This file shortens a cycle, and keeps it in its homology class in a sublevel set.
#pragma once

#include "cycles/sleeve.hpp"
#include "grid/straighten.hpp"

namespace morse_sandwich {

/// One step on each stretch that moved in the last, or on the whole loop if none did or all did.
template <WholeStars Stars>
bool tighten_stretches(std::vector<Bead>& loop, Level level, Sleeve<Stars>& sleeve) {
  constexpr std::size_t kMargin = 2;
  const std::size_t n = loop.size();
  std::vector<std::uint8_t> is_near(n, std::ranges::none_of(loop, &Bead::moved));
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t k = 0; loop[i].moved && k <= 2 * kMargin; ++k)
      is_near[(i + k + n - kMargin) % n] = true;

  // The ends of a path are pinned. Cut the loop where it rests, or else opposite the last cut.
  const auto rests = std::ranges::find(is_near, 0) - is_near.begin();
  const auto cut = rests < std::ssize(loop) ? rests : std::ssize(loop) / 2;
  std::ranges::rotate(is_near, is_near.begin() + cut);
  std::vector<Bead> path(n + 1, loop.begin()[cut]);
  std::ranges::rotate_copy(loop, loop.begin() + cut, path.begin());

  bool shorter = false;
  loop.clear();
  for (std::size_t begin = 0, end; begin < n; begin = end) {
    for (end = begin + 1; end < n && is_near[end];) ++end;
    if (end == begin + 1)
      loop.push_back({path[begin].vertex, false});
    else
      shorter |= sleeve.shorten(std::span(path).subspan(begin, end + 1 - begin), level, loop);
  }
  return shorter;
}

/// One round of tightening. Gives the length that the cycle must get below for another round to be
/// worth its time.
///
/// On a mesh, a round goes on until no path alongside a loop is shorter, as a long way is gone in
/// steps that each gain little. On a grid, straightening goes that way, and one step follows it.
template <Walkable D, WholeStars Stars>
double tighten(std::vector<Loop>& loops, Level level, const D& domain, Sleeve<Stars>& sleeve,
               const Metric& metric, Team& team) {
  constexpr bool kIsGrid = requires { domain.lattice(); };
  constexpr double kLeastGain = kIsGrid ? 0.015 : 1e-9;
  // In an image, straightening leaves nothing for a sleeve, unless paths can cross at a corner.
  bool needs_sleeve = true;
  if constexpr (kIsGrid)
    needs_sleeve = domain.dimension() != 2 || !metric.points.empty() ||
                   domain.lattice().stencil->connectivity == Connectivity::corners;
  bool shorter = false;
  double total = 0;
  std::vector<Edge> edges;
  for (Loop loop : loops) {
    double own = length(loop, metric);
    if constexpr (kIsGrid) {
      Loop taut = straighten(loop, domain.lattice(), domain.field(), level, team);
      if (const double less = length(taut, metric); less < own)
        loop = std::move(taut), own = less, shorter = true;
    }
    total += own;
    std::vector<Bead> beads = beads_of(loop);
    // It is done after two steps on the whole loop, with different cuts, that gain nothing.
    for (int idle = 0; needs_sleeve && idle < 2 && beads.size() > 2;) {
      idle += std::ranges::none_of(beads, &Bead::moved);
      if (tighten_stretches(beads, level, sleeve)) idle = 0, shorter = true;
      if (kIsGrid) break;
    }
    add_edges(beads, edges);
  }
  if (shorter) loops = split_into_loops(edges);
  return total * (1 - kLeastGain);
}

}  // namespace morse_sandwich
