#include "mesh/cell_link_reader.hpp"

#include <utility>

namespace morse_sandwich {

const std::uint32_t* CellLinkReader::read(Vertex centre) {
  std::size_t count = 0;
  bool is_as_last = true;
  for (auto corner = chains_.heads[centre]; corner != kNone; corner = chains_.next(corner)) {
    if (count == kMaxCells) return last_ = nullptr, nullptr;
    const Cut& cut = chains_.read_unchecked(corner / kWidth, &ids_[kWidth * count]);
    const Use use{&cut, corner % kWidth};
    is_as_last &= std::exchange(uses_[count++], use) == use;
  }
  is_as_last &= std::exchange(count_, count) == count;
  if (const Pattern* last = std::exchange(last_, nullptr); last && is_as_last)
    if (const std::uint32_t* link = read_as(*last, centre)) return link;

  std::uint64_t hash = 0;
  for (const auto [cut, place] : std::span(uses_).first(count))
    hash = std::rotl(hash, 7) + cut->hash * (2 * place + 1);
  Pattern& pattern = patterns_[mixed(hash) % kPatterns];
  if (std::ranges::equal(pattern.uses, std::span(uses_).first(count)) && pattern.shape)
    if (const std::uint32_t* link = read_as(pattern, centre)) return link;
  last_ = nullptr;
  const bool has_come_again = std::exchange(pattern.hash, hash) == hash;
  return read_simplices(centre, has_come_again && count <= kMaxPatternCells ? &pattern : nullptr);
}

/// Null if the ids do not fit the pattern.
const std::uint32_t* CellLinkReader::read_as(const Pattern& pattern, Vertex centre) {
  Vertex differences = 0;
  for (const auto [a, b] : pattern.equals) differences |= ids_[a] ^ ids_[b];
  if (differences) return nullptr;
  last_ = &pattern;
  std::array<Vertex, PlainLink::kMaxSize> neighbours;
  const std::size_t size = pattern.firsts.size();
  for (std::size_t k = 0; k < size; ++k)
    neighbours[k] = checked_vertex(ids_[pattern.firsts[k]], chains_.heads.size());
  return reader_.with_shape(centre, {neighbours.data(), size}, pattern.shape);
}

const std::uint32_t* CellLinkReader::read_simplices(Vertex centre, Pattern* to_learn) {
  std::array<Vertex, 3 * kMaxCells> corners;
  std::array<std::uint8_t, 3 * kMaxCells> positions;
  std::size_t size = 0;
  for (std::size_t i = 0; i < count_; ++i) {
    const auto& others = uses_[i].cut->links[uses_[i].place];
    if (size + others.size() > corners.size()) return nullptr;
    for (const std::uint8_t place : others) {
      if (place == Cut::kNoPlace) to_learn = nullptr;
      positions[size] = std::uint8_t(kWidth * i + place);
      corners[size++] = place == Cut::kNoPlace
                            ? kNone
                            : checked_vertex(ids_[kWidth * i + place], chains_.heads.size());
    }
  }
  // Points that were joined after their cell was cut may repeat in a simplex.
  for (std::size_t i = 0; i < size; i += 3) {
    const Vertex a = corners[i], b = corners[i + 1], c = corners[i + 2];
    if ((a == centre) | (b == centre) | (c == centre) | ((a != kNone) & ((a == b) | (a == c))) |
        ((b != kNone) & (b == c)))
      return nullptr;
  }
  const std::uint32_t* const link = reader_.read(centre, {corners.data(), size});
  if (!link || !to_learn) return link;

  to_learn->uses.assign(uses_.begin(), uses_.begin() + std::ptrdiff_t(count_));
  to_learn->shape = reader_.shared_shape();
  to_learn->firsts.clear(), to_learn->equals.clear();
  std::array<bool, kWidth * kMaxPatternCells> is_seen{};
  for (std::size_t i = 0; i < size; ++i) {
    if (std::exchange(is_seen[positions[i]], true)) continue;
    if (const std::size_t k = reader_.neighbour_at(i); k == to_learn->firsts.size())
      to_learn->firsts.push_back(positions[i]);
    else
      to_learn->equals.push_back({to_learn->firsts[k], positions[i]});
  }
  return link;
}

}  // namespace morse_sandwich
