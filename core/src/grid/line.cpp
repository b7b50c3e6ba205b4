#include "grid/line.hpp"

#include <stdexcept>

#include "support/vectorised.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

constexpr std::size_t kBlock = 1 << 13;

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

  Zigzag(std::size_t capacity, Pairs& pairs)
      : stack_(capacity), deaths_(pairs.death_vertex.data()), finite_(pairs.is_finite.data()) {}

  std::span<const Extremum> left_over() const { return {stack_.data(), size_}; }

  [[gnu::always_inline]] void add(Extremum next) {
    Extremum* end = stack_.data() + size_;
    if (next.vertex == kNone && size_ > 0 && end[-1].vertex == kNone) return;
    while (end - stack_.data() >= 3 &&
           (end[-2].height <= next.height) & (end[-1].height <= end[-3].height)) {
      end -= 2;
      const Vertex maximum = end[next.row != kNone].vertex;
      const std::uint32_t row = end[0].row & end[1].row;
      if (maximum != kNone) deaths_[row] = maximum, finite_[row] = true;
    }
    *end = next;
    size_ = std::size_t(end + 1 - stack_.data());
  }

 private:
  Buffer<Extremum> stack_;
  std::size_t size_ = 0;
  std::int64_t* deaths_;
  std::uint8_t* finite_;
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
    const Layout rows(blocks, 8, team, [&](std::size_t block) {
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
    Zigzag<T> whole(total, pairs);
    whole.add(Zigzag<T>::kWall);
    for (const auto& part : left_over) {
      team.check();
      for (const auto& extremum : part) whole.add(extremum);
    }
    whole.add(Zigzag<T>::kWall);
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

    Zigzag<T> zigzag(size, pairs);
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
    return std::vector(zigzag.left_over().begin(), zigzag.left_over().end());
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
