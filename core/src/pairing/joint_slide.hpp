// JointSlide makes the first moves of many boundaries together. A single boundary has too few edges
// to keep a core busy.
#pragma once

#include "pairing/critical_cells.hpp"
#include "pairing/slide.hpp"
#include "support/lists.hpp"

namespace morse_sandwich {

/// As Slide, for many sums, whose edges all make one move in each round. Copies do not cancel.
template <Propagating D>
class JointSlide {
 public:
  JointSlide(const D& domain, const CriticalCells& edges) : domain_(domain), edges_(edges) {}

  void add(CriticalCell triangle, Ordinal ordinal) {
    const auto sum = std::uint32_t(size());
    domain_.boundary(triangle.vertex, triangle.index,
                     [&](LowerEdge edge) { moving_.push_back({edge, sum}); });
    triangles_.push_back(ordinal);
  }

  std::size_t size() const { return triangles_.size(); }

  /// Gives each triangle's ordinal, the ordinals of the critical edges that it met, and the edges
  /// that are still moving. The slide is empty afterwards.
  template <class OnSum>
  void run(OnSum&& on_sum) {
    std::size_t moves = kMovesPerEdge * moving_.size();
    for (int i = 0; i < kRounds && !moving_.empty() && moving_.size() <= moves; ++i) {
      moves -= moving_.size();
      round();
    }
    ordinals_.resize(resting_.size());
    std::ranges::transform(resting_, ordinals_.begin(), [&](Term term) {
      return edges_.ordinal({term.edge.top, domain_.component(term.edge) - 1});
    });
    met_.assign(size(), [&](auto&& list) {
      for (std::size_t i = 0; i < resting_.size(); ++i) list(resting_[i].sum, ordinals_[i]);
    });
    left_.assign(size(), [&](auto&& list) {
      for (const Term& term : moving_) list(term.sum, term.edge);
    });
    for (std::size_t sum = 0; sum < size(); ++sum) on_sum(triangles_[sum], met_[sum], left_[sum]);
    triangles_.clear(), moving_.clear(), resting_.clear();
  }

 private:
  static constexpr std::size_t kMovesPerEdge = 12;
  static constexpr int kRounds = 24;

  struct Term {
    LowerEdge edge;
    std::uint32_t sum;
  };

  /// A third of a cubical grid's edges are descents, so it pays to drop them a round early.
  bool moves_on(LowerEdge side) const { return D::kSidesAcross == 1 || !domain_.is_descent(side); }

  /// In two loops, so that no load waits to learn where an earlier store went.
  MORSE_SANDWICH_NOINLINE void round() {
    const std::size_t count = moving_.size(), rested = resting_.size();
    sides_.resize(count);
    next_.resize((1 + D::kSidesAcross) * count);
    resting_.resize(rested + count);
    const Term* const moving = moving_.data();
    auto* const all_sides = sides_.data();
    for (std::size_t i = 0; i < count; ++i) all_sides[i] = domain_.other_sides(moving[i].edge);
    Term *next = next_.data(), *resting = resting_.data() + rested;
    for (std::size_t i = 0; i < count; ++i) {
      const Term term = moving[i];
      const auto sides = all_sides[i];
      move_edge(
          term.edge, sides, false,
          [&](LowerEdge, bool counts) { *resting = term, resting += counts; },
          [&](LowerEdge side, bool counts) {
            *next = {side, term.sum}, next += counts & moves_on(side);
          });
    }
    next_.resize(std::size_t(next - next_.data()));
    resting_.resize(std::size_t(resting - resting_.data()));
    moving_.swap(next_);
  }

  const D& domain_;
  const CriticalCells& edges_;
  Buffer<Ordinal> triangles_;
  Buffer<Term> moving_, next_, resting_;
  Buffer<Ordinal> ordinals_;  // of the resting edges
  Buffer<Sides<D::kSidesAcross>> sides_;
  Lists<Ordinal> met_;
  Lists<LowerEdge> left_;
};

}  // namespace morse_sandwich
