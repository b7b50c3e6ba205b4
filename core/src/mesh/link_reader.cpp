#include "mesh/link_reader.hpp"

#include <utility>

#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

constexpr std::array<std::uint32_t, 3> kMultipliers{0x9E3779B1, 0x85EBCA6B, 0xC2B2AE35};

}  // namespace

PlainLink LinkReader::read(Vertex centre, std::span<Vertex> corners) {
  const PlainLink not_plain{centre, nullptr, nullptr};
  if (corners.size() > 3 * kMaxCells) return not_plain;
  for (std::size_t i = 0; dimension_ < 3 && i < corners.size(); i += 3) {
    const Vertex any = std::min({corners[i], corners[i + 1], corners[i + 2]});
    for (Vertex& u : corners.subspan(i, 3)) u = choose(u == kNone, any, u);
  }
  if (!has_pattern(corners)) {
    const auto is_found = [&](std::uint32_t by) { return find_pattern(corners, by); };
    shape_ = nullptr;
    if (std::ranges::none_of(kMultipliers, is_found))
      corners_ = 0;
    else
      shape_ = make_shape();
  }
  if (!shape_) return not_plain;
  Vertex* const neighbours = arena_.allocate(size_);
  bool is_whole = true;  // A cell that is too small would not show in the graph.
  for (std::size_t k = 0; k < size_; ++k)
    is_whole &= (neighbours[k] = corners[chiefs_[k]]) != kNone;
  return is_whole ? PlainLink{centre, neighbours, shape_} : not_plain;
}

bool LinkReader::has_pattern(std::span<const Vertex> corners) {
  if (corners.size() != corners_ || corners[0] != corners[chief_of_[0]]) return false;
  Vertex differences = 0;
  for (std::size_t i = 0; i < corners.size(); i += 3)
    differences |= (corners[i] ^ corners[chief_of_[i]]) |
                   (corners[i + 1] ^ corners[chief_of_[i + 1]]) |
                   (corners[i + 2] ^ corners[chief_of_[i + 2]]);
  if (differences) return false;
  // The chiefs must differ too. They do if their hashes do.
  const auto chiefs = std::span(chiefs_).first(size_);
  const auto entry = [&](std::uint8_t chief) -> std::uint8_t& {
    return by_hash_[corners[chief] * kMultipliers[0] >> (32 - kHashBits)];
  };
  for (const std::uint8_t chief : chiefs) entry(chief) = chief;
  for (const std::uint8_t chief : chiefs) differences |= entry(chief) ^ chief;
  return differences == 0;
}

/// False if two vertices have the same hash.
bool LinkReader::find_pattern(std::span<const Vertex> corners, std::uint32_t multiplier) {
  const auto hash = [&](std::size_t i) { return corners[i] * multiplier >> (32 - kHashBits); };
  std::array<std::uint16_t, 3 * kMaxCells> hashes;
  for (std::size_t i = 0; i < corners.size(); ++i) hashes[i] = std::uint16_t(hash(i));
  for (std::size_t i = 0; i < corners.size(); i += 3) {
    const std::size_t a = hashes[i], b = hashes[i + 1], c = hashes[i + 2];
    by_hash_[a] = std::uint8_t(i), by_hash_[b] = std::uint8_t(i + 1),
    by_hash_[c] = std::uint8_t(i + 2);
  }
  Vertex clashes = 0;
  for (std::size_t i = 0; i < corners.size(); ++i)
    clashes |= corners[chief_of_[i] = by_hash_[hashes[i]]] ^ corners[i];
  // The test can't be predicted. So the loop always writes a corner, and advances only to keep it.
  std::size_t size = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const bool is_chief = chief_of_[i] == i;
    chiefs_[size] = std::uint8_t(i);
    size += is_chief;
  }
  corners_ = corners.size(), size_ = size;
  return clashes == 0;
}

const std::uint32_t* LinkReader::make_shape() {
  if (size_ > PlainLink::kMaxSize) return nullptr;
  Places slots;
  std::array<Neighbours, PlainLink::kMaxSize> adjacent{};
  for (std::size_t k = 0; k < size_; ++k) slots[chiefs_[k]] = std::uint8_t(k);
  for (std::size_t i = 0, corners = corners_; i < corners; i += 3) {
    const auto slot = [&](std::size_t at) { return slots[at] = slots[chief_of_[at]]; };
    const unsigned a = slot(i), b = slot(i + 1), c = slot(i + 2), all = 1u << a | 1u << b | 1u << c;
    adjacent[a] |= all, adjacent[b] |= all, adjacent[c] |= all;
  }
  Neighbours rim = 0;
  if (dimension_ == 3 && !is_sphere_or_disc(slots, rim)) return nullptr;
  std::uint32_t* const shape = arena_.allocate(2 + size_);
  shape[0] = std::uint32_t(size_), shape[1] = rim;
  for (std::size_t k = 0; k < size_; ++k) shape[2 + k] = adjacent[k] ^ 1u << k;
  return shape;
}

/// If no edge has three triangles and they are connected across edges, they are a surface with some
/// vertices pinched together. A pinch lowers the Euler characteristic, as a handle does.
bool LinkReader::is_sphere_or_disc(const Places& slots, Neighbours& rim) const {
  using Triangles = std::uint64_t;
  const std::size_t count = corners_ / 3;
  std::array<Triangles, PlainLink::kMaxSize> around{};
  for (std::size_t t = 0; t < count; ++t)
    for (const unsigned k : {slots[3 * t], slots[3 * t + 1], slots[3 * t + 2]})
      around[k] |= Triangles{1} << t;

  std::array<Triangles, kMaxCells> beside;
  Triangles crowded = 0;
  std::size_t free_edges = 0;
  for (std::size_t t = 0; t < count; ++t) {
    const auto across = [&](unsigned a, unsigned b) {
      const Triangles others = (around[a] & around[b]) ^ (Triangles{1} << t);
      crowded |= others & (others - 1);
      if (!others) ++free_edges, rim |= 1u << a | 1u << b;
      return others;
    };
    const unsigned a = slots[3 * t], b = slots[3 * t + 1], c = slots[3 * t + 2];
    beside[t] = across(a, b) | across(a, c) | across(b, c);
  }
  // Two copies of a triangle would pass for a sphere.
  if (crowded || (size_ == 3 && count == 2)) return false;
  if (2 * size_ != count + free_edges + (free_edges ? 2 : 4)) return false;

  const Triangles all = ~Triangles{0} >> (kMaxCells - count);
  Triangles reached = 1;
  for (Triangles done = 0; reached != all && reached != done;)
    for_each_bit(reached ^ std::exchange(done, reached), [&](unsigned t) { reached |= beside[t]; });
  return reached == all;
}

}  // namespace morse_sandwich
