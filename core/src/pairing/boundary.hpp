// A Boundary is the cached boundary of a critical triangle, as it is stored between two turns of
// propagation.
#pragma once

#include "pairing/critical_cells.hpp"
#include "support/arena.hpp"

namespace morse_sandwich {

/// A cached boundary: the critical edges met so far, and the front that is still to be propagated.
/// It omits the spanning forest of dimension 0, which is never a pivot.
class Boundary {
 public:
  using Words = std::span<const std::uint32_t>;
  static constexpr std::size_t kHeader = 3;

  Boundary() = default;
  explicit Boundary(const std::uint32_t* words) : words_(words) {}

  /// `words` holds `critical` ordinals, last first, and then a drained front.
  Boundary(Ordinal triangle, Words words, std::size_t critical, Arena& arena) {
    std::uint32_t* const copy = arena.allocate(kHeader + words.size()) + kHeader;
    std::ranges::copy(words, copy);
    *this = in_place(triangle, {copy, words.size()}, critical);
  }

  /// With no copy. There must be room for the header before `words`.
  static Boundary in_place(Ordinal triangle, std::span<std::uint32_t> words, std::size_t critical) {
    assert(critical > 0 && critical <= words.size());
    std::uint32_t* const header = words.data() - kHeader;
    header[0] = triangle;
    header[1] = std::uint32_t(critical);
    header[2] = std::uint32_t(words.size() - critical);
    return Boundary(header);
  }

  explicit operator bool() const { return words_; }
  void prefetch() const { morse_sandwich::prefetch(words_); }
  Ordinal triangle() const { return words_[0]; }
  Ordinal pivot() const { return words_[kHeader]; }
  Words critical() const { return {words_ + kHeader, words_[1]}; }
  Words front() const { return {words_ + kHeader + words_[1], words_[2]}; }

 private:
  const std::uint32_t* words_;
};

/// A sum of boundaries that have few critical edges and no front, as most have in a noisy field.
/// It is small enough for a thread to keep many, and so to wait for their memory all at once.
class ShortSum {
 public:
  void start(Boundary cached) { sum_ = cached, is_cached_ = true; }

  /// Null if nothing is left. It holds until the next `add`.
  Boundary boundary() const { return sum_; }

  bool can_add(Boundary term) const {
    return sum_.front().empty() && term.front().empty() &&
           Boundary::kHeader + sum_.critical().size() + term.critical().size() <= kWords;
  }

  /// `term` has the same pivot. So a merge from the first edges up ends there in both lists, and
  /// needs no other test of their ends.
  void add(Boundary term) {
    assert(can_add(term) && term.pivot() == sum_.pivot());
    side_ = !side_;
    std::uint32_t *const end = words_[side_].data() + kWords, *begin = end;
    const Ordinal pivot = sum_.pivot(), *a = &sum_.critical().back(), *b = &term.critical().back();
    for (Ordinal x = *a, y = *b; std::min(x, y) != pivot; x = *a, y = *b) {
      begin[-1] = std::min(x, y);
      begin -= x != y;
      a -= x <= y;
      b -= y <= x;
    }
    const std::span edges(begin, end);
    sum_ = edges.empty() ? Boundary(nullptr)
                         : Boundary::in_place(sum_.triangle(), edges, edges.size());
    is_cached_ = false;
  }

  Boundary cache(Arena& arena) const {
    if (is_cached_) return sum_;
    return Boundary(sum_.triangle(), sum_.critical(), sum_.critical().size(), arena);
  }

 private:
  static constexpr std::size_t kWords = 32;

  Boundary sum_;
  bool is_cached_ = true, side_ = false;
  /// An `add` reads one side and writes the other.
  std::array<std::array<std::uint32_t, kWords>, 2> words_;
};

}  // namespace morse_sandwich
