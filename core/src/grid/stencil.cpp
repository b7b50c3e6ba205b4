#include "grid/stencil.hpp"

#include <algorithm>

namespace morse_sandwich {
namespace {

using Step = Stencil::Step;

std::vector<Step> forward_steps(int dimension, Connectivity connectivity) {
  std::vector<Step> steps;
  if (connectivity == Connectivity::simplices) {
    // Freudenthal's directions with x mirrored.
    for (int axes = 1; axes < 1 << dimension; ++axes)
      steps.push_back({axes == 1 ? 1 : -(axes & 1), axes >> 1 & 1, axes >> 2});
    return steps;
  }
  // The second half of a block of 3 by 3 by 3, with the nearest first.
  for (int i = 14; i < 14 + std::array{0, 1, 4, 13}[std::size_t(dimension)]; ++i)
    steps.push_back({i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1});
  std::ranges::stable_sort(steps, {}, moves_of);
  return steps;
}

Stencil make(int dimension, Connectivity connectivity) {
  Stencil stencil;
  stencil.dimension = dimension;
  stencil.connectivity = connectivity;
  auto& steps = stencil.steps = forward_steps(dimension, connectivity);
  stencil.half = unsigned(steps.size());
  for (unsigned k = 0; k < stencil.half; ++k)
    steps.push_back({-steps[k][0], -steps[k][1], -steps[k][2]});
  Directions faces = 0;
  for (unsigned a = 0; a < steps.size(); ++a) {
    stencil.all |= 1u << a;
    faces |= Directions{moves_of(steps[a]) == 1} << a;
    for (unsigned b = 0; b < steps.size(); ++b)
      stencil.between[a][b] = std::uint8_t(stencil.find(
          {steps[b][0] - steps[a][0], steps[b][1] - steps[a][1], steps[b][2] - steps[a][2]}));
  }
  stencil.edges = connectivity == Connectivity::faces ? faces : stencil.all;
  stencil.voids = connectivity == Connectivity::corners ? faces : stencil.all;
  return stencil;
}

}  // namespace

const Stencil& Stencil::of(int dimension, Connectivity connectivity) {
  static const auto stencils = [] {
    std::array<Stencil, 12> made;
    for (int i = 0; i < 12; ++i) made[std::size_t(i)] = make(i % 4, Connectivity(i / 4));
    return made;
  }();
  return stencils[std::size_t(4 * int(connectivity) + dimension)];
}

unsigned Stencil::find(Step step) const {
  const auto at = std::ranges::find(steps, step);
  return at == steps.end() ? kNowhere : unsigned(at - steps.begin());
}

}  // namespace morse_sandwich
