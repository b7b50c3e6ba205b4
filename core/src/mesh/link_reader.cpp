#include "mesh/link_reader.hpp"

#include <numeric>
#include <utility>

#include "support/bits.hpp"

namespace morse_sandwich {
namespace {

/// A link's triangles, as three neighbours each, and what they make of each neighbour.
class Triangles {
 public:
  Triangles(std::span<const std::uint8_t> slots, std::size_t size)
      : slots_(slots), count_(slots.size() / 3), size_(size) {
    for (std::size_t k = 0; k < PlainLink::kMaxSize; ++k) around_[k] = adjacent_[k] = odd_[k] = 0;
    for (std::size_t t = 0; t < count_; ++t) {
      const unsigned a = slots[3 * t], b = slots[3 * t + 1], c = slots[3 * t + 2];
      const Neighbours all = 1u << a | 1u << b | 1u << c;
      for (const unsigned k : {a, b, c})
        around_[k] |= Set{1} << t, adjacent_[k] |= all, odd_[k] ^= all;
    }
    for (std::size_t k = 0; k < size; ++k) odd_[k] &= adjacent_[k] ^= 1u << k;
  }

  Neighbours adjacent(std::size_t k) const { return adjacent_[k]; }
  Neighbours along_rim(std::size_t k) const { return odd_[k]; }

  Neighbours rim() const {
    Neighbours rim = 0;
    for (const Neighbours ends : odd_) rim |= ends;
    return rim;
  }

  /// If no edge has three triangles and they are connected across edges, they are a surface with
  /// some vertices pinched together. A pinch lowers the Euler characteristic, as a handle does.
  bool is_sphere_or_disc() const {
    const std::size_t edges = count_edges(adjacent_), odd_edges = rim() ? count_edges(odd_) : 0;
    // The sides are this few only if each odd edge has one triangle, and each even one has two.
    if (3 * count_ != 2 * edges - odd_edges) return false;
    // Two copies of a triangle would pass for a sphere.
    if (size_ == 3 && count_ == 2) return false;
    return size_ + count_ == edges + (odd_edges ? 1 : 2) && is_connected();
  }

 private:
  using Set = std::uint64_t;
  using Graph = std::array<Neighbours, PlainLink::kMaxSize>;

  std::size_t count_edges(const Graph& graph) const {
    std::size_t ends = 0;
    for (std::size_t k = 0; k < size_; k += 2)
      ends += count_bits(std::uint64_t{graph[k + 1]} << 32 | graph[k]);
    return ends / 2;
  }

  bool is_connected() const {
    std::array<Set, LinkReader::kMaxCells> beside;
    for (std::size_t t = 0; t < count_; ++t) {
      const auto at = [&](std::size_t i) { return around_[slots_[3 * t + i]]; };
      beside[t] = (at(0) & at(1)) | (at(2) & (at(0) | at(1)));
    }
    const Set all = ~Set{0} >> (LinkReader::kMaxCells - count_);
    Set reached = 1;
    for (Set before = 0; reached != all && reached != std::exchange(before, reached);)
      for (const Set some : std::span(beside).first(count_))
        reached = some & reached ? some | reached : reached;
    return reached == all;
  }

  std::span<const std::uint8_t> slots_;
  std::size_t count_, size_;
  std::array<Set, PlainLink::kMaxSize> around_;
  /// The edges, and those in an odd number of triangles.
  Graph adjacent_, odd_;
};

}  // namespace

const std::uint32_t* LinkReader::read(Vertex centre, std::span<Vertex> corners) {
  if (corners.empty() || corners.size() > 3 * kMaxCells) return nullptr;
  for (std::size_t i = 0; dimension_ < 3 && i < corners.size(); i += 3) {
    const Vertex any = std::min({corners[i], corners[i + 1], corners[i + 2]});
    for (Vertex& u : corners.subspan(i, 3)) u = choose(u == kNone, any, u);
  }
  const bool is_known = has_pattern(corners);
  if (!is_known) {
    find_pattern(corners);
    shape_ = make_shape();
  }
  if (!shape_) return nullptr;
  std::array<Vertex, PlainLink::kMaxSize> found;
  bool is_whole = true;  // A cell that is too small would not show in the graph.
  for (std::size_t k = 0; k < size_; ++k) is_whole &= (found[k] = corners[chiefs_[k]]) != kNone;
  if (!is_whole) return nullptr;
  const std::span neighbours(found.data(), size_);
  if (is_known && has_last_record(centre, neighbours, shared_shape())) return last_record_;
  return make_record(centre, neighbours, shape_);
}

const std::uint32_t* LinkReader::with_shape(Vertex centre, std::span<const Vertex> neighbours,
                                            const std::uint32_t* shape) {
  if (has_last_record(centre, neighbours, shape)) return last_record_;
  return are_distinct(neighbours, centre) ? make_record(centre, neighbours, shape) : nullptr;
}

bool LinkReader::has_last_record(Vertex centre, std::span<const Vertex> neighbours,
                                 const std::uint32_t* shape) const {
  if (!last_record_) return false;
  const PlainLink last(centre, last_record_);
  if (last.shape != shape) return false;
  Vertex differences = 0;
  for (unsigned k = 0; k < neighbours.size(); ++k) differences |= last.neighbour(k) ^ neighbours[k];
  return differences == 0;
}

const std::uint32_t* LinkReader::make_record(Vertex centre, std::span<const Vertex> neighbours,
                                             const std::uint32_t* shape) {
  std::uint32_t* const record = arena_.allocate(PlainLink::kAddressWords + neighbours.size());
  std::memcpy(record, &shape, sizeof shape);
  for (std::size_t k = 0; k < neighbours.size(); ++k)
    record[PlainLink::kAddressWords + k] = neighbours[k] - centre;
  return last_record_ = record;
}

/// Whether they differ from one another, and from `other` unless that is kNone.
bool LinkReader::are_distinct(std::span<const Vertex> vertices, Vertex other) {
  if (const std::size_t size = vertices.size(); size < 16) {
    // In a renumbered mesh, each mark would miss the cache. Distinct numbers have distinct ranks.
    std::array<std::uint32_t, 16> all{};
    std::ranges::copy(vertices, all.begin());
    all[size] = other;
    const std::size_t count = size + (other != kNone);
    const auto ranks = count_smaller(all, count);
    return std::accumulate(ranks.begin(), ranks.begin() + std::ptrdiff_t(count), std::size_t{0}) ==
           count * (count - 1) / 2;
  }
  const auto mark = marks();
  unsigned differences = 0;
  if (other != kNone) mark(other) = 0;
  for (const Vertex u : vertices)
    differences |= std::exchange(mark(u), std::uint8_t{0}) ^ kUnmarked;
  for (const Vertex u : vertices) mark(u) = kUnmarked;
  mark(other) = kUnmarked;
  return differences == 0;
}

bool LinkReader::has_pattern(std::span<const Vertex> corners) {
  if (corners.size() != corners_) return false;
  if (corners.back() != corners[chiefs_[slots_[corners_ - 1]]]) return false;  // A quick way out.
  const auto chiefs = std::span(chiefs_).first(size_);
  std::array<Vertex, 3 * kMaxCells> neighbours;
  for (std::size_t k = 0; k < chiefs.size(); ++k) neighbours[k] = corners[chiefs[k]];
  Vertex differences = 0;
  for (std::size_t i = 0; i < corners.size(); i += 3)
    for (const std::size_t at : {i, i + 1, i + 2})
      differences |= corners[at] ^ neighbours[slots_[at]];
  return differences == 0 && are_distinct(std::span(neighbours).first(chiefs.size()), kNone);
}

void LinkReader::find_pattern(std::span<const Vertex> corners) {
  const auto mark = marks();
  unsigned size = 0;
  for (std::size_t i = 0; i < corners.size(); i += 3)
    for (const std::size_t at : {i, i + 1, i + 2}) {
      std::uint8_t& known = mark(corners[at]);
      const unsigned slot = std::min<unsigned>(known, size);
      // The test can't be predicted. So each corner is written, and the end moves only to keep it.
      const bool is_new = known == kUnmarked;
      slots_[at] = known = std::uint8_t(slot);
      chiefs_[size] = std::uint8_t(at);
      size += is_new;
    }
  for (const std::uint8_t chief : std::span(chiefs_).first(size)) mark(corners[chief]) = kUnmarked;
  corners_ = corners.size(), size_ = size;
}

std::uint32_t* LinkReader::make_shape() {
  if (size_ > PlainLink::kMaxSize) return nullptr;
  const Triangles triangles({slots_.data(), corners_}, size_);
  if (dimension_ == 3 && !triangles.is_sphere_or_disc()) return nullptr;
  const Neighbours rim = dimension_ == 3 ? triangles.rim() : 0;
  std::uint32_t* const shape = arena_.allocate(2 + (rim ? 2 * size_ : size_));
  shape[0] = std::uint32_t(size_), shape[1] = rim;
  for (std::size_t k = 0; rim && k < size_; ++k) shape[2 + size_ + k] = triangles.along_rim(k);
  for (std::size_t k = 0; k < size_; ++k) shape[2 + k] = triangles.adjacent(k);
  return shape;
}

}  // namespace morse_sandwich
