#include "grid/line.hpp"

#include <stdexcept>

#include "support/vectorised.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

constexpr std::size_t kBlock = 1 << 12;

/// Takes alternating extrema, and cancels each two neighbours that lie between the two beside them.
/// That needs no wider context, so blocks can go first, and then what they leave over.
template <class T>
class Zigzag {
 public:
  __extension__ using Height = std::conditional_t<sizeof(T) <= 4, std::uint64_t, unsigned __int128>;

  /// A minimum has a row in the result, and its height inverted: larger is always more extreme.
  struct Extremum {
    Height height;
    std::uint32_t row;
    Vertex vertex;
  };
  /// An end of the line, or a gap in it.
  static constexpr Extremum kWall{~Height{0}, kNone, kNone};

  Zigzag(std::size_t capacity, Pairs& pairs, Vertex last)
      : items_(capacity),
        deaths_(pairs.death_vertex.data()),
        finite_(pairs.is_finite.data()),
        last_(last) {}

  void add(Extremum next) {
    if (next.vertex != kNone || size_ == 0 || items_[size_ - 1].vertex != kNone)
      items_[size_++] = next;
  }

  /// Gives what is left over.
  std::vector<Extremum> cancel() {
    // Passes without branches are fastest on noise. A stack then finishes any input in linear time.
    for (std::size_t before = 2 * size_; size_ > 16 && 4 * size_ < 3 * before;) {
      before = size_;
      cancel_at_once(1);
      cancel_at_once(2);
    }
    std::vector<Extremum> stack;
    for (const Extremum& next : std::span(items_).first(size_)) {
      while (stack.size() >= 3 && try_cancel(stack.end()[-3], stack.end()[-2], stack.back(), next))
        stack.resize(stack.size() - 2);
      stack.push_back(next);
    }
    return stack;
  }

 private:
  /// It writes the row of the minimum either way. Beside a wall, that is an infinite class.
  bool try_cancel(const Extremum& before, const Extremum& a, const Extremum& b,
                  const Extremum& after) const {
    const bool nested = (a.height <= after.height) & (b.height <= before.height);
    const Vertex maximum = a.row == kNone ? a.vertex : b.vertex;
    const bool finite = nested & (maximum != kNone);
    deaths_[a.row & b.row] = last_ + Vertex{finite} * (maximum - last_);
    finite_[a.row & b.row] = finite;
    return nested;
  }

  /// Tries every other two, from place `first` on. One's going only helps its neighbours to go.
  void cancel_at_once(std::size_t first) {
    Extremum *const items = items_.data(), before = items[first - 1];
    const std::size_t size = size_;
    std::size_t i = first, kept = first;
    for (; i + 2 < size; i += 2) {
      const Extremum a = items[i], b = items[i + 1];
      const bool gone = try_cancel(before, a, b, items[i + 2]);
      items[kept] = a;
      items[kept + 1] = before = b;
      kept += 2 * std::size_t{!gone};
    }
    while (i < size) items[kept++] = items[i++];
    size_ = kept;
  }

  Buffer<Extremum> items_;
  std::size_t size_ = 0;
  std::int64_t* deaths_;
  std::uint8_t* finite_;
  Vertex last_;
};

class Line final : public Sandwich {
 public:
  Line(const Lattice& lattice, const Field& field, Dimensions dimensions, Team& team)
      : field_(field), gradient_(lattice, field, team), wanted_(dimensions[0]) {}

  Pairs pairs(Team& team) const override {
    team.begin("extremum-saddle pairs");
    return wanted_ ? field_.visit([&](auto* values) { return sweep(values, team); }) : Pairs{};
  }

  Cycles cycles(std::span<const std::int64_t> classes, const Metric&, bool, Team&) const override {
    if (!classes.empty()) throw std::out_of_range("a line has no classes of dimension 1");
    return {{0}, {}, {}};
  }

  std::size_t nan_count() const override { return gradient_.nans; }
  int dimension() const override { return 1; }

 private:
  /// An extremum, or a removed vertex.
  static bool is_event(std::uint16_t mask) {
    return (std::uint16_t((mask + 1) & 2) == 0) | (mask == LowerMasks::kRemoved);
  }
  static bool is_minimum(std::uint16_t mask) { return (mask & 3) == 0; }

  std::span<const std::uint16_t> masks(std::size_t block) const {
    return std::span(gradient_.masks)
        .subspan(block * kBlock, std::min(kBlock, field_.size - block * kBlock));
  }

  template <class Test>
  std::size_t count(std::size_t block, Test test) const {
    return vectorised([test, in_block = masks(block)] {
      std::uint16_t found = 0;
      for (const std::uint16_t mask : in_block) found = std::uint16_t(found + test(mask));
      return found;
    });
  }

  template <class T>
  Pairs sweep(const T* values, Team& team) const {
    const std::size_t blocks = (field_.size + kBlock - 1) / kBlock;
    const Layout rows(blocks, 16, team, [&](std::size_t block) {
      return count(block, [](std::uint16_t mask) { return is_minimum(mask); });
    });
    Pairs pairs;
    pairs.dimension.assign(rows.total(), 0);
    pairs.birth_vertex.resize(rows.total());
    pairs.death_vertex.resize(rows.total());
    pairs.is_finite.assign(rows.total(), false);

    std::vector<std::vector<typename Zigzag<T>::Extremum>> left_over(blocks);
    rows.fill(team, [&](std::size_t block, std::size_t& row) {
      if (count(block, [](std::uint16_t mask) { return is_event(mask); }) > 0)
        left_over[block] = sweep_block(values, block, row, pairs);
    });
    std::size_t total = 2;
    for (const auto& part : left_over) total += part.size();
    Zigzag<T> whole(total, pairs, gradient_.last);
    whole.add(Zigzag<T>::kWall);
    for (const auto& part : left_over) {
      team.check();
      for (const auto& extremum : part) whole.add(extremum);
    }
    whole.add(Zigzag<T>::kWall);
    whole.cancel();
    return pairs;
  }

  /// Each minimum starts as an infinite class.
  template <class T>
  auto sweep_block(const T* values, std::size_t block, std::size_t& next_row, Pairs& pairs) const {
    using Height = typename Zigzag<T>::Height;
    const auto in_block = masks(block);
    std::array<std::uint16_t, kBlock> events;
    std::size_t size = 0;
    for (std::size_t i = 0; i < in_block.size(); ++i) {
      events[size] = std::uint16_t(i);
      size += is_event(in_block[i]);
    }

    Zigzag<T> zigzag(size, pairs, gradient_.last);
    const Height flip = field_.superlevel ? ~Height{0} : 0;
    std::int64_t *const births = pairs.birth_vertex.data(), *const deaths =
                                                                pairs.death_vertex.data();
    auto row = std::uint32_t(next_row);
    for (const std::uint16_t i : std::span(events).first(size)) {
      const auto v = Vertex(block * kBlock + i);
      // With v + 1, no height is a wall's.
      const Height height = (Height{ordered(values[v])} << 32 | (v + 1)) ^ flip;
      if (is_minimum(in_block[i])) {
        births[row] = v;
        deaths[row] = gradient_.last;
        zigzag.add({~height, row++, v});
      } else if (in_block[i] != LowerMasks::kRemoved) {
        zigzag.add({height, kNone, v});
      } else {
        zigzag.add(Zigzag<T>::kWall);
      }
    }
    next_row = row;
    return zigzag.cancel();
  }

  Field field_;
  LowerMasks gradient_;
  bool wanted_;
};

}  // namespace

std::unique_ptr<Sandwich> sandwich_on_line(const Lattice& lattice, const Field& field,
                                           Dimensions dimensions, Team& team) {
  return std::make_unique<Line>(lattice, field, dimensions, team);
}

}  // namespace morse_sandwich
