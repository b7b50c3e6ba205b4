// Distances between diagrams, against all matchings of a few dots and against bounds for many.
#include <cfenv>
#include <numeric>
#include <random>

#include "checks.hpp"
#include "morse_sandwich/distance.hpp"

namespace morse_sandwich {
namespace {

using Dots = std::vector<Dot>;

/// Past the end of either list is the diagonal.
double by_force(const Dots& a, const Dots& b, double p) {
  std::vector<std::size_t> partner(a.size() + b.size());
  std::iota(partner.begin(), partner.end(), 0);
  double best = HUGE_VAL;
  do {
    double sum = 0;
    for (std::size_t i = 0; i < partner.size(); ++i) {
      const std::size_t j = partner[i];
      const double move = i < a.size()   ? j < b.size() ? a[i].to(b[j]) : a[i].to_diagonal()
                          : j < b.size() ? b[j].to_diagonal()
                                         : 0;
      sum = std::isinf(p) ? std::max(sum, move) : sum + std::pow(move, p);
    }
    best = std::min(best, std::isinf(p) ? sum : std::pow(sum, 1 / p));
  } while (std::ranges::next_permutation(partner).found);
  return best;
}

}  // namespace

void check_distances(unsigned seed) {
  std::mt19937 random(seed);
  const unsigned levels = seed % 2 ? 5 : 1000;
  const auto some = [&](std::size_t most) {
    Dots dots(random() % (most + 1));
    for (Dot& dot : dots)
      dot.death = (dot.birth = double(random() % levels)) + double(random() % levels);
    return dots;
  };
  const auto is_near = [](double x, double y) { return std::abs(x - y) <= 1e-6 * y; };
  Team one(1), several(4);
  const Dots a = some(3), b = some(3), c = some(300), d = some(300);
  expect(bottleneck_distance(a, b, one) == by_force(a, b, HUGE_VAL), "a bottleneck is wrong");
  expect(is_near(wasserstein_distance(a, b, 3, one), by_force(a, b, 3)), "a distance is wrong");
  expect(is_near(wasserstein_distance(c, d, 2, several), wasserstein_distance(d, c, 2, one)),
         "a distance is not symmetric");
  const Dots e = some(40), f = some(40);
  const double usual = wasserstein_distance(e, f, 1.5, one);
  std::fesetround(FE_UPWARD);
  const double rounded_up = wasserstein_distance(e, f, 1.5, one);
  volatile double tiny = 1e-30;
  expect(1 + tiny > 1, "a distance leaves the caller another arithmetic");
  std::fesetround(FE_TONEAREST);
  expect(rounded_up == usual, "a distance depends on the caller's arithmetic");
}

}  // namespace morse_sandwich
