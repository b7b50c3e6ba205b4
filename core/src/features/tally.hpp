// This function sums some quantities over the vertices of each label.
#pragma once

#include <stdexcept>

#include "morse_sandwich/team.hpp"
#include "support/numbering.hpp"

namespace morse_sandwich {

/// Entry i is for label i + 1, and label 0 is skipped. `add(sums, begin, end)` gets each run of
/// vertices that have one label, and `merge(sums, more)` joins the slices in a fixed order, so that
/// rounding does not depend on the threads.
template <class Sums, class Add, class Merge>
std::vector<Sums> tally(std::span<const std::int32_t> labels, std::size_t count, Team& team,
                        Add&& add, Merge&& merge) {
  constexpr std::size_t kGrain = 1 << 16;
  struct Slice {
    std::vector<std::uint32_t> labels;
    std::vector<Sums> sums;
  };
  std::vector<Slice> slices(labels.size() / kGrain + 1);
  team.slices(labels.size(), kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    Numbering<std::uint32_t> seen;
    std::vector<Sums> sums;
    for (std::size_t v = begin, stop; v < end; v = stop) {
      const std::int32_t label = labels[v];
      for (stop = v + 1; stop < end && labels[stop] == label;) ++stop;
      if (label == 0) continue;
      const std::uint32_t place = seen(std::uint32_t(label));
      if (place == sums.size()) sums.emplace_back();
      add(sums[place], Vertex(v), Vertex(stop));
    }
    slices[begin / kGrain] = {{seen.keys().begin(), seen.keys().end()}, std::move(sums)};
  });
  std::vector<Sums> total(count);
  for (const Slice& slice : slices)
    for (std::size_t i = 0; i < slice.labels.size(); ++i) {
      if (slice.labels[i] > count) throw std::invalid_argument("a label is out of range");
      merge(total[slice.labels[i] - 1], slice.sums[i]);
    }
  return total;
}

}  // namespace morse_sandwich
