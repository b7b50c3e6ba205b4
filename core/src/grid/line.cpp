#include "grid/line.hpp"

#include <numeric>
#include <stdexcept>

#include "grid/alternation.hpp"
#include "grid/general.hpp"
#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

using Masks = LowerMasks<std::uint16_t>;

constexpr std::size_t kChunk = 1 << 12;

template <class T>
using Height = std::conditional_t<sizeof(T) <= 4, std::uint64_t, Uint128>;

/// An end of the line, or a gap in it, is a maximum above all others.
template <class T>
constexpr Height<T> kWall = ~Height<T>{0};

class Line final : public Sandwich {
 public:
  Line(const Lattice& lattice, const Field& field, Dimensions dimensions, Team& team)
      : lattice_(lattice), field_(field), gradient_(lattice, field, team), wanted_(dimensions[0]) {}

  Pairs pairs(Team& team) const override {
    team.begin("extremum-saddle pairs");
    return wanted_ ? field_.visit([&](auto* values) { return sweep(values, team); }) : Pairs{};
  }

  Cycles cycles(const CycleRequest& request, const Metric&, Team&) const override {
    if (!request.classes.empty()) throw std::out_of_range("a line has no classes of dimension 1");
    return {{0}, {}, {}, {}};
  }

  Membranes membranes(const MembraneRequest& request, const Metric&, Team&) const override {
    if (!request.classes.empty()) throw std::out_of_range("a line has no classes of dimension 1");
    return {3, {0}, {0}, {}, {}, {}, {}};
  }

  /// The sweep keeps no gradient.
  Skeleton skeleton(const SkeletonRequest& request, const Metric& metric,
                    Team& team) const override {
    return sandwich_with_gradient(lattice_, field_, {}, team)->skeleton(request, metric, team);
  }

  std::size_t nan_count() const override { return gradient_.nans; }
  int dimension() const override { return 1; }

 private:
  static bool is_minimum(std::uint16_t mask) { return (mask & 3) == 0; }

  /// An extremum, or the start of a gap. Minima and the others alternate.
  static bool is_turn(std::uint16_t mask, std::uint16_t previous) {
    return (std::uint16_t((mask + 1) & 2) == 0) |
           ((mask == Masks::kRemoved) & (previous != Masks::kRemoved));
  }

  std::size_t end_of(std::size_t chunk) const {
    return std::min(field_.size, (chunk + 1) * kChunk);
  }

  template <class Test>
  std::size_t count(std::size_t chunk, Test test) const {
    return vectorised([&] {
      std::uint16_t found = 0;
      for (std::size_t v = chunk * kChunk, end = end_of(chunk); v < end; ++v)
        found = std::uint16_t(found + test(gradient_.masks[v]));
      return found;
    });
  }

  template <class T>
  Pairs sweep(const T* values, Team& team) const {
    const std::size_t chunks = (field_.size + kChunk - 1) / kChunk;
    std::vector<std::size_t> first_row(chunks + 1, 0);
    team.slices(chunks, 1024, [&](std::size_t begin, std::size_t end, unsigned) {
      for (std::size_t chunk = begin; chunk < end; ++chunk)
        first_row[chunk + 1] = count(chunk, [](std::uint16_t mask) { return is_minimum(mask); });
    });
    std::partial_sum(first_row.begin(), first_row.end(), first_row.begin());
    const std::size_t rows = first_row.back();
    Pairs pairs;
    if (rows == 0) return pairs;
    pairs.birth_vertex.resize(rows);
    pairs.death_vertex.resize(rows);
    const std::uint32_t flip = field_.tie(0);
    const Alternation<Height<T>> alternation(pairs.death_vertex.data(), ~flip);

    std::vector<std::vector<Height<T>>> left_over(chunks);
    // A smooth stretch costs next to nothing, and may not be worth a thread.
    const std::size_t tasks = rows / (1 << 13) + chunks / 1024 + 1;
    team.slices(chunks, chunks / tasks + 1, [&](std::size_t begin, std::size_t end, unsigned) {
      for (std::size_t chunk = begin; chunk < end; ++chunk)
        if (count(chunk, [](std::uint16_t mask) { return is_turn(mask, 0); }) > 0)
          left_over[chunk] =
              sweep_chunk(values, chunk, first_row[chunk], pairs.birth_vertex.data(), alternation);
    });
    Buffer<Height<T>> whole(1, kWall<T>);
    for (const auto& part : left_over) whole.insert(whole.end(), part.begin(), part.end());
    if (whole.size() % 2 == 0) whole.push_back(kWall<T>);
    team.check();
    alternation.kill(alternation.cancel(whole, false)[1], kWall<T>);

    pairs.dimension.resize(rows);
    pairs.is_finite.resize(rows);
    team.slices(rows, 1 << 16, [&](std::size_t begin, std::size_t end, unsigned) {
      std::fill_n(&pairs.dimension[begin], end - begin, 0);
      vectorised([begin, end, flip, last = gradient_.last, deaths = pairs.death_vertex.data(),
                  finite = pairs.is_finite.data()] {
        for (std::size_t row = begin; row < end; ++row) {
          const auto name = std::uint32_t(deaths[row]);
          deaths[row] = name != kNone ? (name ^ flip) - 1 : last;
          finite[row] = name != kNone;
        }
      });
    });
    return pairs;
  }

  /// A minimum is named by its row, and a maximum by its vertex plus 1. No name equals a wall's.
  template <class T>
  auto sweep_chunk(const T* values, std::size_t chunk, std::size_t row, std::int64_t* births,
                   const Alternation<Height<T>>& alternation) const {
    const std::uint16_t* const masks = gradient_.masks.data();
    std::array<Vertex, kChunk> turns;
    const std::size_t size = vectorised([&] {
      std::size_t found = 0;
      if (chunk == 0 && is_minimum(masks[0])) turns[found++] = 0;
      for (std::size_t v = chunk * kChunk + (chunk == 0), end = end_of(chunk); v < end; v += 64) {
        const auto test = [at = masks + v](std::size_t i) { return is_turn(at[i], (at - 1)[i]); };
        for_each_bit(bits_where(end - v, test),
                     [&](unsigned i) { turns[found++] = Vertex(v + i); });
      }
      return found;
    });

    const bool minimum_first = size > 0 && is_minimum(masks[turns[0]]);
    const Height<T> flip = field_.superlevel ? kWall<T> : Height<T>{0};
    std::array<Height<T>, kChunk> heights;
    for (std::size_t i = !minimum_first; i < size; i += 2, ++row) {
      births[row] = turns[i];
      heights[i] = (Height<T>{ordered(values[turns[i]])} << 32 | row) ^ ~flip;
    }
    for (std::size_t i = minimum_first; i < size; i += 2)
      heights[i] = masks[turns[i]] == Masks::kRemoved
                       ? kWall<T>
                       : (Height<T>{ordered(values[turns[i]])} << 32 | (turns[i] + 1)) ^ flip;
    return alternation.cancel(std::span(heights).first(size), minimum_first);
  }

  Lattice lattice_;
  Field field_;
  Masks gradient_;
  bool wanted_;
};

}  // namespace

std::unique_ptr<Sandwich> sandwich_on_line(const Lattice& lattice, const Field& field,
                                           Dimensions dimensions, Team& team) {
  return std::make_unique<Line>(lattice, field, dimensions, team);
}

}  // namespace morse_sandwich
