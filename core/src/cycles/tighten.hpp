// Shortening a cycle within its class, in the sublevel set at its birth.
#pragma once

#include "cycles/sleeve.hpp"

namespace morse_sandwich {

/// One step on each stretch that moved in the last, or on the whole loop if none did or all did.
template <WholeStars Stars>
bool tighten_stretches(std::vector<Bead>& loop, Vertex level, Sleeve<Stars>& sleeve) {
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

/// Shortens each loop until no path alongside it is shorter. True if any changed.
template <WholeStars Stars>
bool tighten(std::vector<Loop>& loops, Vertex level, Sleeve<Stars>& sleeve) {
  bool shorter = false;
  std::vector<Edge> edges;
  for (const Loop& loop : loops) {
    std::vector<Bead> beads;
    for (const Vertex v : loop) beads.push_back({v, false});
    // It is done after two steps on the whole loop, with different cuts, that gain nothing.
    for (int idle = 0; idle < 2 && beads.size() > 2;) {
      idle += std::ranges::none_of(beads, &Bead::moved);
      if (tighten_stretches(beads, level, sleeve)) idle = 0, shorter = true;
    }
    for (std::size_t i = 0; beads.size() > 2 && i < beads.size(); ++i)
      edges.push_back({beads[i].vertex, beads[(i + 1) % beads.size()].vertex});
  }
  if (shorter) loops = split_into_loops(std::move(edges));
  return shorter;
}

}  // namespace morse_sandwich
