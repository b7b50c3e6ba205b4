// We call a component of the vertices that are removed or above the level an island, and its
// boundary its shore. The void of a finite pair is an island. It does not reach the image's border,
// so neither does any island inside its shore. The pair's cycle is the void's shore, together with
// the shore of each island inside it that outlives the void.
#include "grid/outline.hpp"

#include <map>

#include "cycles/invariant.hpp"

namespace morse_sandwich {
namespace {

using Masks = LowerMasks<std::uint16_t>;

/// The stencil's six directions go round anticlockwise.
constexpr unsigned kRight = 0, kLeft = 3, kDirections = 6, kMaximum = (1 << kDirections) - 1;

struct Shore {
  std::vector<Edge> edges;
  /// It encloses the ids from each even entry up to the next.
  std::vector<Vertex> runs;
};

class Walker {
 public:
  Walker(const Lattice& lattice, const Field& field, const Masks& gradient, Level level, Team& team)
      : lattice_(lattice),
        field_(field),
        masks_(gradient.masks.data()),
        level_(level),
        pulse_(team) {}

  /// The outer shore of the island that has `v`.
  Shore shore_of(Vertex v) {
    require(is_land(v), "a class dies after its birth");
    const Vertex row_stop = v - v % lattice_.size[0] + lattice_.size[0];
    for (Shore shore;;) {
      while (is_land(v + 1)) ++v;
      if (walk(v, shore) > 0) {
        std::ranges::sort(shore.runs);
        return shore;
      }
      for (const Vertex start : shore.runs)  // That was a lake, so go on from its far side.
        if (start < row_stop) v = std::max(v, start);
    }
  }

 private:
  bool is_land(Vertex v) const {
    require(v < field_.size, "a shore stays in the image");
    const bool is = masks_[v] == Masks::kRemoved || !level_.holds(field_, v);
    require(!(is & bool(masks_[v] & Masks::kBorder)), "a void does not reach the border");
    return is;
  }

  /// Follows the shore that passes to the right of `start`. Gives its turns to the left, in sum.
  int walk(Vertex start, Shore& shore) {
    shore.edges.clear();
    shore.runs.clear();
    int turns = 0;
    Vertex land = start;
    unsigned k = kRight;
    do {
      pulse_();
      if (k == kRight || k == kLeft) shore.runs.push_back(land + (k == kRight));
      const unsigned next = (k + 1) % kDirections;
      if (const Vertex ahead = land + lattice_.offsets[next]; is_land(ahead)) {
        land = ahead, k = (k + kDirections - 1) % kDirections, --turns;
      } else {
        shore.edges.push_back({land + lattice_.offsets[k], ahead});
        k = next, ++turns;
      }
    } while (land != start || k != kRight);
    return turns;
  }

  const Lattice& lattice_;
  const Field& field_;
  const std::uint16_t* masks_;
  Level level_;
  Pulse pulse_;
};

/// The vertices that some shores enclose.
class Enclosed {
 public:
  void add(const Shore& shore) {
    for (std::size_t i = 0; i < shore.runs.size(); i += 2)
      stops_[shore.runs[i]] = shore.runs[i + 1];
  }

  /// It may miss a vertex if one of the shores is within another.
  bool has(Vertex v) const {
    const auto run = stops_.lower_bound(v);
    return run != stops_.end() && v < run->second;
  }

 private:
  std::map<Vertex, Vertex, std::greater<>> stops_;
};

}  // namespace

std::vector<Edge> outline_of_void(const Lattice& lattice, const Field& field, const Masks& gradient,
                                  Level level, Vertex death, Team& team) {
  Walker walker(lattice, field, gradient, level, team);
  Shore outer = walker.shore_of(death);

  std::vector<Shore> elders;
  Enclosed seen, taken;
  const std::uint16_t* const masks = gradient.masks.data();
  for (std::size_t i = 0; i < outer.runs.size(); i += 2)
    for (Vertex v = outer.runs[i], stop = outer.runs[i + 1]; v < stop; ++v) {
      if (masks[v] < kMaximum) continue;
      if ((masks[v] == Masks::kRemoved || field.before(death, v)) && !seen.has(v))
        seen.add(elders.emplace_back(walker.shore_of(v)));
    }

  // A shore starts before any that it encloses, and those are not needed.
  std::ranges::sort(elders, {}, [](const Shore& shore) { return shore.runs[0]; });
  for (const Shore& elder : elders) {
    if (taken.has(elder.runs[0])) continue;
    taken.add(elder);
    outer.edges.insert(outer.edges.end(), elder.edges.begin(), elder.edges.end());
  }
  return std::move(outer.edges);
}

}  // namespace morse_sandwich
