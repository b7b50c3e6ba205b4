// Each round finds the least membrane within a band of cells round the present one. The band holds
// far fewer cells than a box would, and works on any mesh.
#include "membranes/shrink.hpp"

#include "membranes/band.hpp"

namespace morse_sandwich {

void shrink(Chain& chain, const Volume& volume, const Room& room, const Metric& metric,
            Budget budget, Team& team) {
  // The areas are whole numbers, on a scale that gives the chain's mean face this one.
  constexpr double kMeanFace = 256;
  // As shares of the area: the gains that earn another round, and what a cut may leave ungained.
  constexpr double kNarrowGain = 0.08, kWideGain = 0.03, kTolerance = 0.005;
  constexpr std::size_t kNarrow = 1, kWide = 3;

  double area = area_of(chain, metric);
  const auto gain_within = [&](std::size_t layers) {
    if (!(area > 0)) return 0.0;
    const std::vector<std::int8_t> signs = orient(chain);
    const double whole = kMeanFace * double(chain.size());
    Band band(chain, layers, volume, room, budget, team);
    band.weigh(metric, area / whole, team);
    Chain least = band.least_chain(chain, signs, std::int64_t(kTolerance * whole), team);
    const double less = area_of(least, metric), gain = 1 - less / area;
    if (gain > 0) chain = std::move(least), area = less;
    return gain;
  };
  // A narrow band is cheap. A wide one also gets the membrane past small voids.
  do {
    while (gain_within(kNarrow) > kNarrowGain) continue;
  } while (gain_within(kWide) > kWideGain);
}

}  // namespace morse_sandwich
