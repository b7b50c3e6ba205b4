// This file finds how each small cell is cut into simplices, without storing those simplices.
#include <map>
#include <mutex>
#include <unordered_map>

#include "mesh/subdivider.hpp"
#include "support/bits.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {

Cut::Cut(std::size_t places, std::vector<Places> simplices_)
    : size(places), simplices(std::move(simplices_)), hash(mixed(places + 1)) {
  for (auto simplex = simplices.rbegin(); simplex != simplices.rend(); ++simplex) {
    hash = mixed(hash + std::bit_cast<std::uint32_t>(*simplex) + 1);
    Places distinct = *simplex;
    const unsigned count = drop_repeats(distinct, kNoPlace);
    largest = std::max(largest, count);
    for (unsigned i = 0; i < count; ++i) {
      used |= 1u << distinct[i];
      for (const unsigned other : {1u, 2u, 3u}) links[distinct[i]].push_back(distinct[i ^ other]);
    }
  }
}

namespace {

struct TooManyCuts {};

/// The distinct cuts, which all the threads share.
class CutList {
 public:
  explicit CutList(std::vector<Cut>& cuts) : cuts_(cuts) {}

  std::uint16_t number(std::size_t size, const std::vector<Cut::Places>& simplices) {
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = numbers_.try_emplace({size, simplices}, cuts_.size());
    if (entry->second > 0xFFFF) throw TooManyCuts();
    if (is_new) cuts_.emplace_back(size, simplices);
    return std::uint16_t(entry->second);
  }

 private:
  std::vector<Cut>& cuts_;
  std::map<std::pair<std::size_t, std::vector<Cut::Places>>, std::size_t> numbers_;
  std::mutex mutex_;
};

/// One to a thread. A cell's cut depends only on its shape and on the order of its vertices.
template <class Coordinate>
class Cutter {
 public:
  struct Found {
    std::uint16_t number, simplices;
  };

  Cutter(const Coordinate* points, std::span<const CellShape> shapes, CutList& list)
      : points_(points), shapes_(shapes), list_(list) {}

  /// A cell that is left out has the shape kNone.
  Found cut(std::span<const Vertex> ids, std::uint32_t shape) {
    const std::uint64_t kind = std::uint64_t{shape} << 32 | ids.size() << 24;
    if (kind == last_kind_ && (shape == kNone || has_last_order(ids))) return last_;
    return look_up(ids, shape, kind);
  }

 private:
  static constexpr std::uint64_t kNoKind = ~std::uint64_t{0};
  /// For each place, how many of the cell's ids come before its own.
  using Ranks = std::array<std::uint8_t, Cut::kMaxPlaces>;

  MORSE_SANDWICH_NOINLINE Found look_up(std::span<const Vertex> ids, std::uint32_t shape,
                                        std::uint64_t kind) {
    Ranks ranks{};
    bool has_repeats = false;
    for (std::size_t i = 0; shape != kNone && i < ids.size(); ++i)
      for (std::size_t j = 0; j < i; ++j) {
        if (ids[i] == ids[j])
          has_repeats = true;
        else
          ++ranks[is_before(points_, ids[j], ids[i]) ? i : j];
      }
    std::uint64_t key = kind;
    for (std::uint8_t i = 0; i < ids.size(); ++i)
      key |= std::uint64_t{ranks[i]} << 3 * i, order_[ranks[i]] = i;
    auto known = found_.find(key);
    if (known == found_.end())
      known = found_.emplace(key, cut_anew(ranks, ids.size(), shape)).first;
    // A cell with a repeated vertex has no strict order, so it is no model for the next.
    last_kind_ = has_repeats ? kNoKind : kind;
    return last_ = known->second;
  }

  bool has_last_order(std::span<const Vertex> ids) const {
    const auto is_sorted = [&](std::size_t size) {
      for (std::size_t i = 1; i < size; ++i)
        if (!is_before(points_, ids[order_[i - 1]], ids[order_[i]])) return false;
      return true;
    };
    // A constant size is unrolled, so each comparison has branches of its own to be predicted.
    return ids.size() == Cut::kMaxPlaces ? is_sorted(Cut::kMaxPlaces) : is_sorted(ids.size());
  }

  /// It cuts a cell whose ids are the ranks, and whose points all coincide.
  Found cut_anew(const Ranks& ranks, std::size_t size, std::uint32_t shape) {
    const std::vector<std::int64_t> ids(ranks.begin(), ranks.begin() + std::ptrdiff_t(size));
    const std::array<double, 3 * Cut::kMaxPlaces> origins{};
    std::vector<Subdivider::Simplex> simplices;
    if (shape != kNone) Subdivider(origins).cut(ids, shapes_[shape], simplices);
    std::vector<Cut::Places> places(simplices.size());
    for (std::size_t s = 0; s < simplices.size(); ++s)
      for (std::size_t i = 0; i < 4; ++i)
        places[s][i] = std::uint8_t(std::ranges::find(ids, simplices[s][i]) - ids.begin());
    return {list_.number(size, places), std::uint16_t(places.size())};
  }

  const Coordinate* points_;
  std::span<const CellShape> shapes_;
  CutList& list_;
  std::unordered_map<std::uint64_t, Found> found_;

  /// Of the last cell: its shape and size, its places by rank, and its cut.
  std::uint64_t last_kind_ = kNoKind;
  Ranks order_{};
  Found last_{};
};

template <class Coordinate>
void cut_all(const SmallCells& cells, std::span<const CellShape> shapes, const Coordinate* points,
             std::size_t vertices, CutCells& out, Team& team) {
  constexpr std::size_t kRun = CutCells::kRun, kSizes = Cut::kMaxPlaces + 1, kAhead = 8;
  CutList list(out.cuts);
  PerWorker<Cutter<Coordinate>> cutters(team);
  team.slices(cells.types.size(), 16 * kRun, [&](std::size_t begin, std::size_t end, unsigned w) {
    Cutter<Coordinate>& cutter = cutters.get(w, points, shapes, list);
    CellIds ids;
    for (std::size_t c = begin; c < end; ++c) {
      const auto start = std::size_t(cells.offsets[c]);
      std::size_t size = std::size_t(cells.offsets[c + 1]) - start;
      const bool is_kept = cells.keep.empty() || cells.keep[c];
      if (size >= kSizes && is_kept) throw_malformed();
      size *= is_kept;  // The ids of a cell that is left out are never read.
      // The points of a renumbered mesh lie anywhere.
      if (const std::size_t later = start + kAhead * size;
          size > 0 && later + size <= cells.ids.size &&
          cells.ids[later] - cells.ids[start] != kAhead)
        for (std::size_t i = later; i < later + size; ++i)
          prefetch(points + 3 * std::min(std::size_t(cells.ids[i]), vertices));
      read_ids(cells.ids, start, size, vertices, ids.data());
      const auto shape = std::uint32_t(cells.shape_of_kind[kSizes * cells.types[c] + size]);
      if (is_kept && shape >= shapes.size()) throw_malformed();
      const auto found = cutter.cut({ids.data(), size}, is_kept ? shape : kNone);
      out.cut_of_cell[c] = found.number;
      out.simplices_before[c / kRun + 1] += found.simplices;
    }
  });
}

}  // namespace

std::optional<CutCells> cut_cells(const SmallCells& cells, std::span<const CellShape> shapes,
                                  const Field& coordinates, Team& team) {
  team.begin("subdivision");
  const std::size_t count = cells.types.size(), vertices = coordinates.size / 3;
  if (cells.offsets.size != count + 1 || (!cells.keep.empty() && cells.keep.size() != count) ||
      cells.shape_of_kind.size() != 256 * (Cut::kMaxPlaces + 1))
    throw_malformed();
  if (vertices > kMaxVertices) throw std::invalid_argument("the mesh has too many points");
  CutCells out{cells.offsets, cells.ids.size, {}, Buffer<std::uint16_t>(count), {}};
  out.simplices_before.assign((count + CutCells::kRun - 1) / CutCells::kRun + 1, 0);
  try {
    if (coordinates.type == ValueType::f32)
      cut_all(cells, shapes, static_cast<const float*>(coordinates.values), vertices, out, team);
    else if (coordinates.type == ValueType::f64)
      cut_all(cells, shapes, static_cast<const double*>(coordinates.values), vertices, out, team);
    else
      throw std::invalid_argument("coordinates must be float32 or float64");
  } catch (const TooManyCuts&) {
    return std::nullopt;
  }
  auto& before = out.simplices_before;
  std::partial_sum(before.begin(), before.end(), before.begin());
  return out;
}

}  // namespace morse_sandwich
