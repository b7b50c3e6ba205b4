// The filling of the sandwich: PairCriticalSimplices for dimension 1 (sections 4.2 and 7.2).
#pragma once

#include "pairing/critical_cells.hpp"
#include "pairing/front.hpp"
#include "support/arena.hpp"
#include "support/bit_tree.hpp"

namespace morse_sandwich {

/// The cached boundary of a critical triangle: the critical edges met so far, and the front that is
/// still to be propagated. It omits the spanning forest of dimension 0, which is never a pivot.
class Boundary {
 public:
  using Words = std::span<const std::uint32_t>;

  Boundary() = default;
  explicit Boundary(const std::uint32_t* words) : words_(words) {}

  /// `words` holds `critical` ranks, last first, and then a drained front.
  Boundary(Rank triangle, Words words, std::size_t critical, Arena& arena) {
    std::uint32_t* out = arena.allocate(kHeader + words.size());
    out[0] = triangle;
    out[1] = std::uint32_t(critical);
    out[2] = std::uint32_t(words.size() - critical);
    std::ranges::copy(words, out + kHeader);
    words_ = out;
  }

  explicit operator bool() const { return words_; }
  const void* address() const { return words_; }
  Rank triangle() const { return words_[0]; }
  Rank pivot() const { return words_[kHeader]; }
  Words critical() const { return {words_ + kHeader, words_[1]}; }
  Words front() const { return {words_ + kHeader + words_[1], words_[2]}; }

 private:
  static constexpr std::size_t kHeader = 3;
  const std::uint32_t* words_;
};

template <Domain D>
class SaddleSaddle {
 public:
  SaddleSaddle(const D& domain, MorseComplex& complex, Team& team)
      : domain_(domain), edges_(complex[1]), triangles_(complex[2]), team_(team), workers_(team) {}

  void pair() {
    positive_ = unpaired(edges_);
    if (std::ranges::all_of(positive_, std::logical_not{})) return;
    propagate_all();
    reduce_all();
    team_.each(edges_.size(), [&](std::size_t edge) {
      if (!owners_[edge]) return;
      edges_.killer[edge] = owners_[edge].triangle();
      triangles_.killer[owners_[edge].triangle()] = CriticalCells::kNegative;
    });
  }

 private:
  /// Going a little past the pivot, while the cache is warm, usually empties the front in a noisy
  /// field. In a smooth one, where the way down is long, the rest waits until it is needed.
  static constexpr std::size_t kStepsPastPivot = 16;
  /// How much further a cached boundary is taken each time that it is needed.
  static constexpr std::size_t kStepsPerUse = 32;

  struct Worker {
    Worker(const Field& field, std::size_t edges, Team& team)
        : front(field), aside(field), critical(edges), pulse(team) {}

    Front front, aside;
    BitTree critical;
    Pulse pulse;
    Arena arena;
    std::vector<std::uint32_t> slots, words;
  };

  Worker& worker(unsigned id) { return workers_.get(id, domain_.field(), edges_.size(), team_); }

  /// A bit for each cell, which fits in the cache where `killer` does not.
  Buffer<std::uint64_t> unpaired(const CriticalCells& cells) const {
    Buffer<std::uint64_t> bits(cells.size() / 64 + 1, 0);
    team_.each(cells.size(), [&](std::size_t r) {
      bits[r / 64] |= std::uint64_t{cells.killer[r] == CriticalCells::kUnpaired} << r % 64;
    });
    return bits;
  }

  static bool has(const Buffer<std::uint64_t>& bits, Rank r) { return bits[r / 64] >> r % 64 & 1; }

  auto extend(Front& front) const {
    return [&](LowerEdge edge) {
      if (!domain_.is_descent(edge)) front.add(edge);
    };
  }

  /// Pushes the front below its top vertex.
  template <class OnCritical>
  void step(Front& front, Worker& w, OnCritical&& on_critical) const {
    w.pulse();
    const Vertex v = front.pop(w.slots);
    if (w.slots.empty()) return;
    domain_.reroute(v, w.slots, extend(front), [&](std::uint32_t i) {
      if (const Rank edge = edges_.rank({v, i}); has(positive_, edge)) on_critical(edge);
    });
  }

  /// Stores the ranks in `w.words` and the front.
  static Boundary cache(Rank triangle, Front& front, Worker& w) {
    const std::size_t critical = w.words.size();
    front.drain(w.words);
    return Boundary(triangle, w.words, critical, w.arena);
  }

  /// Takes each triangle's boundary to its first pivot. They are independent, so they go by id.
  void propagate_all() {
    const auto left = unpaired(triangles_);
    boundaries_ = filled(triangles_.size(), Boundary(nullptr), team_);
    team_.slices(triangles_.holders().size(), 32, [&](auto begin, auto end, unsigned id) {
      Worker& w = worker(id);
      for (const Vertex v : triangles_.holders().subspan(begin, end - begin)) {
        const Rank first = triangles_.rank({v, 0});
        for (std::uint32_t i = 0, count = domain_.critical_count(v, 2); i < count; ++i) {
          if (!has(left, first + i)) continue;
          w.words.clear();
          domain_.boundary(v, i, extend(w.front));
          for (std::size_t past = 0; !w.front.empty() && past < kStepsPastPivot;
               past += !w.words.empty())
            step(w.front, w, [&](Rank edge) { w.words.push_back(edge); });
          if (!w.words.empty()) boundaries_[first + i] = cache(first + i, w.front, w);
        }
      }
    });
  }

  void reduce_all() {
    constexpr std::size_t kAhead = 8;
    owners_ = filled(edges_.size(), Boundary(nullptr), team_);
    team_.slices(triangles_.size(), 256, [&](std::size_t begin, std::size_t end, unsigned id) {
      for (std::size_t t = begin; t < end; ++t) {
        if (t + 2 * kAhead < triangles_.size())
          __builtin_prefetch(boundaries_[t + 2 * kAhead].address());
        if (t + kAhead < triangles_.size() && boundaries_[t + kAhead])
          __builtin_prefetch(&owners_[boundaries_[t + kAhead].pivot()]);
        for (Boundary b = boundaries_[t]; b;) b = settle(b, worker(id));
      }
    });
  }

  /// Claims the pivot unless an earlier triangle has it. Gives what is left to settle: the boundary
  /// that lost the pivot, or this one reduced. The pairs do not depend on who comes first.
  Boundary settle(Boundary boundary, Worker& w) {
    std::atomic_ref owner(owners_[boundary.pivot()]);
    Boundary rival = owner.load(std::memory_order_acquire);
    while (!rival || rival.triangle() > boundary.triangle())
      if (owner.compare_exchange_weak(rival, boundary, std::memory_order_acq_rel)) return rival;
    return reduce(boundary, w);
  }

  /// Adds the boundaries of earlier triangles until none of them has the pivot.
  Boundary reduce(Boundary boundary, Worker& w) {
    for (Boundary term = boundary; term && term.triangle() <= boundary.triangle();) {
      w.pulse();
      if (term.triangle() < boundary.triangle() && !term.front().empty()) term = advance(term, w);
      for (const Rank edge : term.critical()) w.critical.toggle(edge);
      w.front.add(term.front());
      while (!w.front.empty() &&
             (w.critical.empty() || w.front.reaches(edges_.vertex[w.critical.max()])))
        step(w.front, w, [&](Rank edge) { w.critical.toggle(edge); });
      if (w.critical.empty()) return Boundary(nullptr);
      term = std::atomic_ref(owners_[w.critical.max()]).load(std::memory_order_acquire);
    }
    w.words.clear();
    w.critical.drain(w.words);
    return cache(boundary.triangle(), w.front, w);
  }

  /// Propagates a cached boundary some more, so that those who add it later need not each do that.
  Boundary advance(Boundary cached, Worker& w) {
    w.words.assign(cached.critical().begin(), cached.critical().end());
    w.aside.add(cached.front());
    // In proportion to its size, so that the copies cost no more than the steps.
    const std::size_t steps = kStepsPerUse + w.words.size() + cached.front().size();
    for (std::size_t i = 0; i < steps && !w.aside.empty(); ++i)
      step(w.aside, w, [&](Rank edge) { w.words.push_back(edge); });
    std::ranges::inplace_merge(w.words, w.words.begin() + std::ssize(cached.critical()),
                               std::greater{});
    cancel_neighbours(w.words);
    const Boundary advanced = cache(cached.triangle(), w.aside, w);
    std::atomic_ref(owners_[cached.pivot()])
        .compare_exchange_strong(cached, advanced, std::memory_order_acq_rel);
    return advanced;
  }

  const D& domain_;
  CriticalCells &edges_, &triangles_;
  Team& team_;
  PerWorker<Worker> workers_;
  Buffer<std::uint64_t> positive_;
  Buffer<Boundary> boundaries_;  // by triangle
  Buffer<Boundary> owners_;      // by pivot
};

}  // namespace morse_sandwich
