// The first moves of many boundaries at once. One alone has too few edges to keep a core busy.
#pragma once

#include "pairing/critical_cells.hpp"

namespace morse_sandwich {

/// As Slide, for many sums, whose edges all make one move in each round. Copies do not cancel.
template <Propagating D>
class JointSlide {
 public:
  JointSlide(const D& domain, const CriticalCells& edges) : domain_(domain), edges_(edges) {}

  void add(CriticalCell triangle, Rank rank) {
    const auto sum = std::uint32_t(size());
    domain_.boundary(triangle.vertex, triangle.index,
                     [&](LowerEdge edge) { moving_.push_back({edge, sum}); });
    triangles_.push_back(rank);
  }

  std::size_t size() const { return triangles_.size(); }

  /// Gives each triangle's rank, the ranks of the critical edges that it met, and the edges that
  /// are still moving. The slide is empty afterwards.
  template <class OnSum>
  void run(OnSum&& on_sum) {
    std::size_t moves = kMovesPerEdge * moving_.size();
    for (int i = 0; i < kRounds && !moving_.empty() && moving_.size() <= moves; ++i) {
      moves -= moving_.size();
      round();
    }
    met_.take(resting_, size(),
              [&](LowerEdge edge) { return edges_.rank({edge.top, domain_.component(edge) - 1}); });
    left_.take(moving_, size(), std::identity{});
    for (std::size_t sum = 0; sum < size(); ++sum) on_sum(triangles_[sum], met_[sum], left_[sum]);
    triangles_.clear();
  }

 private:
  static constexpr std::size_t kMovesPerEdge = 12;
  static constexpr int kRounds = 24;

  struct Term {
    LowerEdge edge;
    std::uint32_t sum;
  };

  /// A list for each sum, by a counting sort.
  template <class T>
  class BySum {
   public:
    template <class ItemOf>
    void take(Buffer<Term>& terms, std::size_t sums, ItemOf item_of) {
      starts_.assign(sums + 2, 0);
      for (const Term& term : terms) ++starts_[term.sum + 2];
      std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
      items_.resize(terms.size());
      for (const Term& term : terms) items_[starts_[term.sum + 1]++] = item_of(term.edge);
      terms.clear();
    }

    std::span<const T> operator[](std::size_t sum) const {
      return {items_.data() + starts_[sum], items_.data() + starts_[sum + 1]};
    }

   private:
    Buffer<std::size_t> starts_;
    Buffer<T> items_;
  };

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
      const bool goes = sides.parent != term.edge.slot;
      *resting = term;
      resting += !goes & !sides.parent_is_descent;
      *next = {{term.edge.top, sides.parent}, term.sum};
      next += goes & !sides.parent_is_descent;
      for (const LowerEdge across : sides.across) {
        *next = {across, term.sum};
        next += goes;
      }
    }
    next_.resize(std::size_t(next - next_.data()));
    resting_.resize(std::size_t(resting - resting_.data()));
    moving_.swap(next_);
  }

  const D& domain_;
  const CriticalCells& edges_;
  Buffer<Rank> triangles_;
  Buffer<Term> moving_, next_, resting_;
  Buffer<Sides<D::kSidesAcross>> sides_;
  BySum<Rank> met_;
  BySum<LowerEdge> left_;
};

}  // namespace morse_sandwich
