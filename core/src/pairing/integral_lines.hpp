// IntegralLines follows the gradient to an extremum. It remembers where lines end, so that it does
// not walk a shared stretch again and again.
#pragma once

#include <span>
#include <utility>

#include "morse_sandwich/field.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

/// Remembers where lines end, but only at one node in 16: path compression at 1/16 of the memory.
class IntegralLines {
 public:
  IntegralLines(std::size_t nodes, Team& team)
      : ends_(filled(nodes / kSpacing + 1, kUnknown, team)) {}

  /// Applies `step` to each node until it stays put or gives kNone. Safe on many threads.
  ///
  /// Most lines are short. They take their steps in turn, so that none waits for another's memory,
  /// and there is no branch on where each ends.
  template <class Step>
  void follow(std::span<std::uint32_t> nodes, Step&& step) {
    Buffer<std::uint32_t> going(nodes.size()), trail;
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < nodes.size(); ++i) going[count] = i, count += nodes[i] != kNone;
    for (unsigned round = 0; round < kShortLine && count > 0; ++round)
      for (const std::uint32_t i : std::span(going).first(std::exchange(count, 0))) {
        const std::uint32_t node = nodes[i], next = nodes[i] = step(node);
        going[count] = i;
        count += (next != node) & (next != kNone);
      }
    for (const std::uint32_t i : std::span(going).first(count))
      nodes[i] = follow_long(nodes[i], step, trail);
  }

 private:
  static constexpr std::uint32_t kSpacing = 16, kShortLine = 32, kUnknown = kNone - 1;

  template <class Step>
  std::uint32_t follow_long(std::uint32_t node, Step& step, Buffer<std::uint32_t>& trail) {
    trail.clear();
    for (std::uint32_t next; node != kNone && (next = step(node)) != node; node = next) {
      if (!is_checkpoint(node)) continue;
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

  /// Hashed, so that no straight line can miss them all.
  static bool is_checkpoint(std::uint32_t node) {
    std::uint32_t hash = node / kSpacing * 0x9E3779B1;
    hash = (hash ^ hash >> 15) * 0x85EBCA6B;
    return node % kSpacing == hash >> 28;
  }

  Buffer<std::uint32_t> ends_;
};

}  // namespace morse_sandwich
