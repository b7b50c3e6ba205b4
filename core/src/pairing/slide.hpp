// A Slide is homologous propagation in no particular order. It needs no heap, and has no branch to
// mispredict.
#pragma once

#include <span>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/team.hpp"
#include "pairing/domain.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {

/// Replaces an edge by the other sides of the 2-cell that it is paired with. A descent is dropped.
/// The edge comes to rest if it is critical or `stays`. To have no branch, `rest` and `pass` get
/// every candidate, with whether it counts.
template <std::size_t kAcross, class Rest, class Pass>
MORSE_SANDWICH_INLINE void move_edge(LowerEdge edge, const Sides<kAcross>& sides, bool stays,
                                     Rest&& rest, Pass&& pass) {
  const bool is_root = sides.parent == edge.slot, goes = !(stays | is_root);
  rest(edge, stays | (is_root & !sides.parent_is_descent));
  pass(LowerEdge{edge.top, sides.parent}, goes & !sides.parent_is_descent);
  for (const LowerEdge across : sides.across) pass(across, goes);
}

/// A sum of edges, which move at a tenth of the cost in a Front. But two copies of an edge cancel
/// only if both are in the queue when it is sorted, so copies can multiply. A slide therefore has a
/// limit, and takes turns with a Front.
template <Propagating D>
class Slide {
 public:
  Slide(const D& domain, Team& team) : domain_(domain), team_(team) {}

  void add(LowerEdge edge) { queue_.push_back(edge); }
  std::size_t size() const { return queue_.size(); }

  /// Makes up to `moves` moves, and drops the descents that it meets. An edge comes to rest if it
  /// is critical or `stays`; `on_left` gets the others. The slide is empty afterwards.
  template <class Stays, class OnRest, class OnLeft>
  void run(std::size_t moves, Stays&& stays, OnRest&& on_rest, OnLeft&& on_left) {
    while (!queue_.empty()) {
      const std::size_t leg = std::min(moves, kShortestLeg + kMovesPerSort * size());
      for (const LowerEdge edge : run_leg(leg, stays)) on_rest(edge);
      moves -= leg;
      if (moves == 0 || cancel_copies() > kMostCopies) break;
      team_.check();
    }
    for (const LowerEdge edge : queue_) on_left(edge);
    queue_.clear();
  }

 private:
  static constexpr std::size_t kShortestLeg = 128, kMovesPerSort = 16;
  static constexpr double kMostCopies = 0.1;

  /// Breadth first, so that the moves do not wait for one another's memory.
  template <class Stays>
  MORSE_SANDWICH_NOINLINE std::span<const LowerEdge> run_leg(std::size_t moves, Stays stays) {
    std::size_t head = 0, tail = size(), resting = 0;
    queue_.resize(tail + (1 + D::kSidesAcross) * moves);
    if (at_rest_.size() < moves) at_rest_.resize(moves);
    LowerEdge *const queue = queue_.data(), *const at_rest = at_rest_.data();
    for (; head < std::min(tail, moves); ++head) {
      const LowerEdge edge = queue[head];
      move_edge(
          edge, domain_.other_sides(edge), stays(edge),
          [&](LowerEdge own, bool counts) { at_rest[resting] = own, resting += counts; },
          [&](LowerEdge side, bool counts) { queue[tail] = side, tail += counts; });
    }
    std::copy(queue + head, queue + tail, queue);
    queue_.resize(tail - head);
    return {at_rest, resting};
  }

  /// Gives the share of the edges that went.
  double cancel_copies() {
    const std::size_t before = size();
    cancel_pairs(queue_);
    return double(before - size()) / double(before + 1);
  }

  const D& domain_;
  Team& team_;
  Buffer<LowerEdge> queue_, at_rest_;
};

}  // namespace morse_sandwich
