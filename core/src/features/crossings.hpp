// Surfaces in grids and in meshes share these helpers, which find the cells that a surface crosses
// and where it crosses them.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "morse_sandwich/surfaces.hpp"
#include "support/bits.hpp"
#include "support/vectors.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

/// A cell with some corners in a wanted region: those whose bit is set in `inside`.
struct Crossing {
  std::uint64_t cell;
  std::uint32_t surface, inside;
};

class Nesting {
 public:
  explicit Nesting(const Regions& regions, std::size_t vertices)
      : stops_(regions.stops), parents_(stops_.size(), 0), surfaces_(stops_.size(), kNone) {
    const ValueType type = regions.labels.type;
    if (regions.labels.size != vertices || regions.levels.size() != regions.wanted.size() ||
        stops_.empty() || (type != ValueType::u8 && type != ValueType::u32))
      throw std::invalid_argument("the regions do not match their domain");
    for (std::uint32_t region = 1; region < stops_.size(); ++region) {
      std::uint32_t parent = region - 1;
      while (parent > 0 && stops_[parent] <= region) parent = parents_[parent];
      parents_[region] = parent;
    }
    for (std::size_t i = 0; i < regions.wanted.size(); ++i)
      surfaces_.at(std::size_t(regions.wanted[i])) = std::uint32_t(i);
  }

  /// Adds the regions that hold some of these labels but not all, and with `whole`, those too.
  template <std::size_t kCorners>
  void cross(std::uint64_t cell, const std::array<std::uint32_t, kCorners>& labels, bool whole,
             std::vector<Crossing>& found) const {
    for (unsigned corner = 0; corner < kCorners; ++corner) {
      if (corner > 0 && (labels[corner] == labels[0] || labels[corner] == labels[corner - 1]))
        continue;
      if (labels[corner] >= stops_.size()) throw std::invalid_argument("a label is out of range");
      for (std::uint32_t region = labels[corner]; region > 0; region = parents_[region]) {
        unsigned inside = 0;
        const auto size = std::uint32_t(stops_[region] - region);
        for (unsigned i = 0; i < kCorners; ++i) inside |= unsigned{labels[i] - region < size} << i;
        // An earlier corner has been through this region, and so through all that hold it.
        if (lowest_bit(inside) != corner || (!whole && inside == (1u << kCorners) - 1)) break;
        if (surfaces_[region] != kNone) found.push_back({cell, surfaces_[region], inside});
      }
    }
  }

 private:
  std::span<const std::int64_t> stops_;
  std::vector<std::uint32_t> parents_, surfaces_;
};

/// The parts end to end, by surface and otherwise in their order. `starts` gets where each begins.
inline Buffer<Crossing> by_surface(const std::vector<std::vector<Crossing>>& parts,
                                   std::size_t surfaces, std::vector<std::size_t>& starts) {
  starts.assign(surfaces + 2, 0);
  for (const auto& part : parts)
    for (const Crossing& crossing : part) ++starts[crossing.surface + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (starts.back() >= kNone / 8) throw std::bad_alloc();
  Buffer<Crossing> sorted(starts.back());
  for (const auto& part : parts)
    for (const Crossing& crossing : part) sorted[starts[crossing.surface + 1]++] = crossing;
  starts.pop_back();
  return sorted;
}

/// How far along an edge from inside a region the field has `level`. It is never at an end, so a
/// surface keeps clear of the vertices. If the level is not on the edge, it is halfway.
inline double share_of_edge(double inside, double outside, double level) {
  constexpr double kClearance = 0.02;
  const double share = (level - inside) / (outside - inside);
  return share >= 0 && share <= 1 ? std::clamp(share, kClearance, 1 - kClearance) : 0.5;
}

inline void measure(Surfaces& surfaces, Team& team) {
  surfaces.measures.resize(surfaces.offsets.size() - 1);
  const auto& points = surfaces.points;
  team.slices(surfaces.measures.size(), surfaces.measures.size() / 1024 + 1,
              [&](auto begin, auto end, unsigned) {
                for (std::size_t i = begin; i < end; ++i) {
                  double sum = 0;
                  for (auto cell = surfaces.offsets[i]; cell < surfaces.offsets[i + 1]; ++cell) {
                    const std::uint32_t* const at =
                        &surfaces.corners[std::size_t(cell) * surfaces.width];
                    Metric::Point span = points[at[1]] - points[at[0]];
                    if (surfaces.width == 3) span = cross(span, points[at[2]] - points[at[0]]);
                    sum += std::sqrt(dot(span, span));
                  }
                  surfaces.measures[i] = surfaces.width == 3 ? sum / 2 : sum;
                }
              });
}

}  // namespace morse_sandwich
