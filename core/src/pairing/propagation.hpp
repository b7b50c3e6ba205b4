// Propagation moves the boundary of a critical triangle down the gradient (the paper's section
// 4.2).
#pragma once

#include "pairing/boundary.hpp"
#include "pairing/front.hpp"
#include "pairing/slide.hpp"
#include "support/bit_tree.hpp"

namespace morse_sandwich {

/// A bit for each cell that is not yet paired, which fits in the cache where `killer` does not.
class Unpaired {
 public:
  Unpaired(const CriticalCells& cells, Team& team) : bits_(cells.size() / 64 + 1) {
    // A task takes whole words, so that no two threads write the same one.
    team.slices(bits_.size(), 1 << 9, [&](std::size_t begin, std::size_t end, unsigned) {
      for (std::size_t word = begin; word < end; ++word)
        bits_[word] = bits_where(cells.size() - 64 * word, [&](std::size_t i) {
          return cells.killer[64 * word + i] == CriticalCells::kUnpaired;
        });
    });
  }

  bool has(Ordinal r) const { return bits_[r / 64] >> r % 64 & 1; }
  bool empty() const { return std::ranges::all_of(bits_, std::logical_not{}); }

 private:
  Buffer<std::uint64_t> bits_;
};

/// A sum of boundaries that is being worked on. It is empty after `cache`.
template <Propagating D>
class Propagation {
 public:
  Propagation(const D& domain, const CriticalCells& edges, const Unpaired& positive, Team& team)
      : domain_(domain),
        edges_(edges),
        positive_(positive),
        critical_(edges.size()),
        front_(domain.field()),
        slide_(domain, team),
        pulse_(team) {}

  /// A triangle's boundary as far as its pivot, or null if it has none. So far it has `met` some
  /// critical edges, and the rest is `moving`. Most slide all the way to a few critical edges,
  /// which are quicker to sort than to put in the tree.
  Boundary first_boundary(Ordinal ordinal, std::span<const Ordinal> met,
                          std::span<const LowerEdge> moving, std::size_t moves) {
    words_.resize(met.size());
    std::size_t kept = 0;
    for (const Ordinal edge : met) words_[kept] = edge, kept += positive_.has(edge);
    words_.resize(kept);
    for (const LowerEdge edge : moving) slide_.add(edge);
    slide(moves, [&](Ordinal edge) { words_.push_back(edge); });
    if (front_.empty()) {
      cancel_pairs(words_);
      std::ranges::reverse(words_);
      return words_.empty() ? Boundary(nullptr) : Boundary(ordinal, words_, words_.size(), arena_);
    }
    for (const Ordinal edge : words_) critical_.toggle(edge);
    return pivot() == kNone ? Boundary(nullptr) : cache(ordinal);
  }

  void add(Boundary term) {
    pulse_();
    for (const Ordinal edge : term.critical()) critical_.toggle(edge);
    front_.add(term.front());
  }

  /// Takes a cached boundary further, in proportion to its size, so that copying it costs little.
  void advance(Boundary cached, std::size_t moves) {
    for (const Ordinal edge : cached.critical()) critical_.toggle(edge);
    Front::for_each_edge(cached.front(), [&](LowerEdge edge) { slide_.add(edge); });
    const std::size_t width = slide_.size();
    slide(moves + kMovesPerEdge * width + cached.critical().size(), toggling());
    for (std::size_t i = 0; 2 * i < width && !front_.empty(); ++i) step();
  }

  /// Propagates until no edge can come before the last critical one. kNone if nothing is left.
  Ordinal pivot() {
    for (std::size_t steps = 0; !front_.empty();) {
      if (!critical_.empty() && !front_.reaches(edges_.vertex[critical_.max()])) break;
      step();
      if (!front_.is_worth_sliding(++steps)) continue;
      front_.drain([&](LowerEdge edge) { slide_.add(edge); });
      slide(kMovesPerEdge * slide_.size(), toggling());
      steps = 0;
    }
    return critical_.empty() ? kNone : critical_.max();
  }

  /// Takes out a critical edge, so that `pivot` goes on to the next.
  void drop(Ordinal edge) { critical_.toggle(edge); }

  Boundary cache(Ordinal triangle) {
    words_.clear();
    critical_.drain(words_);
    const std::size_t critical = words_.size();
    front_.drain(words_);
    return Boundary(triangle, words_, critical, arena_);
  }

 private:
  static constexpr std::size_t kMovesPerEdge = 12;

  template <class OnPositive>
  void meet(CriticalCell cell, OnPositive&& on_positive) const {
    if (const Ordinal edge = edges_.ordinal(cell); positive_.has(edge)) on_positive(edge);
  }

  auto toggling() {
    return [this](Ordinal edge) { critical_.toggle(edge); };
  }

  void extend(LowerEdge edge) {
    if (!domain_.is_descent(edge)) front_.add(edge);
  }

  template <class OnPositive>
  void slide(std::size_t moves, OnPositive&& on_positive) {
    slide_.run(
        moves, [](LowerEdge) { return false; },
        [&](LowerEdge edge) { meet({edge.top, domain_.component(edge) - 1}, on_positive); },
        [&](LowerEdge edge) { extend(edge); });
  }

  /// Pushes the front below its top vertex.
  void step() {
    pulse_();
    const Vertex v = front_.pop(words_);
    if (words_.empty()) return;
    domain_.reroute(
        v, words_, [&](LowerEdge edge) { extend(edge); },
        [&](std::uint32_t i) { meet({v, i}, toggling()); });
  }

  const D& domain_;
  const CriticalCells& edges_;
  const Unpaired& positive_;
  BitTree critical_;
  Front front_;
  Slide<D> slide_;
  Pulse pulse_;
  Arena arena_;
  std::vector<std::uint32_t> words_;
};

}  // namespace morse_sandwich
