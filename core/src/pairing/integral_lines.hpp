// Following the gradient to an extremum, without walking a shared stretch again and again.
#pragma once

#include "morse_sandwich/field.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

/// Remembers where lines end, but only at one node in 16: path compression at 1/16 of the memory.
class IntegralLines {
 public:
  IntegralLines(std::size_t nodes, Team& team)
      : ends_(filled(nodes / kSpacing + 1, kUnknown, team)) {}

  /// Applies `step` until it stays put or gives kNone. Safe on many threads, each with its `trail`.
  template <class Step>
  std::uint32_t follow(std::uint32_t node, Step&& step, std::vector<std::uint32_t>& trail) {
    trail.clear();
    for (std::uint32_t steps = 0, next; node != kNone && (next = step(node)) != node; node = next) {
      if (++steps < kShortLine || !is_checkpoint(node)) continue;
      const std::uint32_t end = atomically(ends_[node / kSpacing]).load(std::memory_order_relaxed);
      if (end != kUnknown) {
        node = end;
        break;
      }
      trail.push_back(node);
    }
    for (const std::uint32_t passed : trail)
      atomically(ends_[passed / kSpacing]).store(node, std::memory_order_relaxed);
    return node;
  }

 private:
  static constexpr std::uint32_t kSpacing = 16, kShortLine = 8, kUnknown = kNone - 1;

  /// Hashed, so that no straight line can miss them all.
  static bool is_checkpoint(std::uint32_t node) {
    std::uint32_t hash = node / kSpacing * 0x9E3779B1;
    hash = (hash ^ hash >> 15) * 0x85EBCA6B;
    return node % kSpacing == hash >> 28;
  }

  Buffer<std::uint32_t> ends_;
};

}  // namespace morse_sandwich
