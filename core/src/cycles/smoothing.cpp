#include "morse_sandwich/smoothing.hpp"

#include <stdexcept>

#include "support/vectors.hpp"

namespace morse_sandwich {

Buffer<Vector> smoothed(const Lines& lines, Team& team) {
  const std::size_t count = lines.pull.size();
  const bool is_by_axis = lines.reach.size() == 3 * count;
  if (lines.offsets.size() != lines.rounds.size() + 1 || lines.offsets[0] != 0 ||
      !std::ranges::is_sorted(lines.offsets) || lines.offsets.back() != std::int64_t(count) ||
      lines.points.size() != 3 * count || (!is_by_axis && lines.reach.size() != count))
    throw std::invalid_argument("the arrays of the lines do not match");

  const auto home = [&](std::size_t i) {
    return Vector{lines.points[3 * i], lines.points[3 * i + 1], lines.points[3 * i + 2]};
  };
  const auto within_reach = [&](std::size_t i, Vector move) {
    if (!is_by_axis) return norm(move) > lines.reach[i] ? lines.reach[i] / norm(move) * move : move;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double reach = lines.reach[3 * i + axis];
      move[axis] = std::min(std::max(move[axis], -reach), reach);
    }
    return move;
  };

  Buffer<Vector> points(count);
  const std::size_t grain = team.grain(lines.rounds.size(), 1, 256);
  team.slices(lines.rounds.size(), grain, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t line = begin; line < end; ++line) {
      const auto first = std::size_t(lines.offsets[line]),
                 stop = std::size_t(lines.offsets[line + 1]);
      for (std::size_t i = first; i < stop; ++i) points[i] = home(i);
      for (std::int64_t round = 0; first < stop && round < lines.rounds[line]; ++round) {
        // Each point sees its neighbours as they were before the round.
        const Vector start = points[first];
        Vector previous = points[stop - 1];
        for (std::size_t i = first; i < stop; ++i) {
          const Vector own = points[i];
          const Vector middle = 0.5 * previous + 0.5 * (i + 1 < stop ? points[i + 1] : start);
          points[i] = home(i) + within_reach(i, own + lines.pull[i] * (middle - own) - home(i));
          previous = own;
        }
      }
    }
  });
  return points;
}

}  // namespace morse_sandwich
