#include "plane/plane_pairs.hpp"

#include "pairing/integral_lines.hpp"
#include "plane/pixel_sorter.hpp"
#include "support/kruskal.hpp"

namespace morse_sandwich {
namespace {

/// Two nodes of a graph. Nodes are numbered from the oldest: the minima from 0, and the maxima from
/// 1, as the outside comes before them.
using Ends = std::array<std::uint32_t, 2>;

struct CriticalEdge {
  Vertex pixel;
  Ends minima;
  /// The directions of its two sides in the dual graph.
  std::array<std::uint8_t, 2> sides;

  /// Once the minima are paired, this slot holds the row of the edge's loop, or 0 if it has none.
  std::uint32_t& row() { return minima[0]; }
};

/// Follows the gradient from pixels to the minima, or to the maxima.
class Tracer {
 public:
  static constexpr std::size_t kMostEdges = 1024;
  using Starts = std::array<std::uint32_t, 2 * kMostEdges>;

  /// `nodes` has the node of each extremum, in the order of their pixels. Its last entry is the
  /// node for a line that ends anywhere else.
  Tracer(const Pixels& image, const IndexedSet& extrema, Buffer<std::uint32_t> nodes,
         const std::array<std::uint8_t, 256>& directions, Team& team)
      : masks_(image.masks.data()),
        extrema_(extrema),
        nodes_(std::move(nodes)),
        lines_(image.masks.size(), team) {
    for (std::size_t mask = 0; mask < 256; ++mask) steps_[mask] = image.offsets[directions[mask]];
  }

  /// Replaces each pixel by the node that its line ends at. It is safe on many threads.
  void to_nodes(std::span<std::uint32_t> pixels) {
    // Nothing here is vectorised, but the wider instruction sets can count a word's bits at once.
    vectorised([=, this, other = std::uint32_t(nodes_.size() - 1)] {
      const auto step = [masks = masks_, by = steps_.data()](Vertex v) { return v + by[masks[v]]; };
      for (std::uint32_t& v : pixels) v = step(step(v));
      lines_.follow(pixels, [step](Vertex v) { return step(step(step(v))); });
      for (std::uint32_t& v : pixels)
        v = nodes_[choose(extrema_.contains(v), extrema_.place(v), other)];
    });
  }

 private:
  const std::uint8_t* masks_;
  const IndexedSet& extrema_;
  Buffer<std::uint32_t> nodes_;
  std::array<Vertex, 256> steps_;
  IntegralLines lines_;
};

/// Edges are traced in the order of their pixels, which is kind to the cache, and then sorted.
class PlanePairs {
 public:
  PlanePairs(Pixels pixels, const Field& field, Connectivity connectivity, Team& team)
      : field_(field),
        table_(NeighbourTable::of(connectivity, field.superlevel)),
        pixels_(std::move(pixels)),
        minima_(pixels_.minima.members.size()),
        maxima_(pixels_.maxima.members.size()),
        sorter_(field, minima_ + maxima_, team),
        edges_(pixels_.saddles.size()),
        team_(team) {}

  /// The rows are those of the minima, and then those of the edges that kill no minimum.
  Pairs find(Dimensions wanted) {
    rows_.birth_vertex.resize(minima_ + maxima_), rows_.death_vertex.resize(minima_ + maxima_);
    rows_.death_vertex[0] = last_pixel();
    trace_down();
    pair_minima();
    if (wanted[1]) trace_up(), pair_maxima();

    team_.begin("diagram");
    const std::size_t components = wanted[0] ? minima_ : 0, loops = wanted[1] ? maxima_ : 0;
    for (auto* column : {&rows_.birth_vertex, &rows_.death_vertex}) {
      column->resize(minima_ + loops);
      column->erase(column->begin(), column->begin() + std::ptrdiff_t(minima_ - components));
    }
    rows_.dimension = filled<std::int8_t>(components + loops, 1, team_);
    std::fill_n(rows_.dimension.begin(), components, 0);
    rows_.is_finite = filled<std::uint8_t>(components + loops, 1, team_);
    if (components) rows_.is_finite[0] = 0;
    return std::move(rows_);
  }

 private:
  /// A line that reaches the border has reached the outside, so it stops there as at a maximum.
  static constexpr std::uint8_t kStop = 0xFF;

  void trace_down() {
    Tracer tracer(pixels_, pixels_.minima, number(pixels_.minima, false, rows_.birth_vertex.data()),
                  table_.descent, team_);
    team_.slices(edges_.size(), Tracer::kMostEdges,
                 [&](std::size_t begin, std::size_t end, unsigned) {
                   const Vertex* const saddles = pixels_.saddles.data();
                   const std::uint8_t* const masks = pixels_.masks.data();
                   const auto offsets = pixels_.offsets;
                   CriticalEdge* const edges = edges_.data();
                   Tracer::Starts ends;
                   for (std::size_t i = begin, at = 0; i < end; ++i) {
                     const Vertex v = saddles[i];
                     const unsigned index =
                         unsigned{i > 0 && saddles[i - 1] == v} + (i > 1 && saddles[i - 2] == v);
                     const NeighbourTable::Edge edge = table_.edges[masks[v]][index];
                     edges[i].pixel = v, edges[i].sides = edge.upper;
                     for (const std::uint8_t k : edge.lower) ends[at++] = v + offsets[k];
                   }
                   tracer.to_nodes({ends.data(), 2 * (end - begin)});
                   for (std::size_t i = 0; i < end - begin; ++i)
                     edges[begin + i].minima = {ends[2 * i], ends[2 * i + 1]};
                 });
  }

  /// It leaves the two maxima beside each loop's edge in that loop's row, as its death.
  void trace_up() {
    pixels_.for_each_on_border([&](Vertex v) { pixels_.masks[v] = kStop; });
    maximum_of_node_.resize(maxima_ + 1);
    Tracer tracer(pixels_, pixels_.maxima, number(pixels_.maxima, true, maximum_of_node_.data()),
                  table_.ascent, team_);
    team_.slices(edges_.size(), Tracer::kMostEdges,
                 [&](std::size_t begin, std::size_t end, unsigned) {
                   std::array<CriticalEdge, Tracer::kMostEdges> loops;
                   std::size_t count = 0;
                   for (CriticalEdge& edge : std::span(&edges_[begin], end - begin))
                     loops[count] = edge, count += edge.row() != 0;
                   const std::uint8_t* const masks = pixels_.masks.data();
                   const auto offsets = pixels_.offsets;
                   std::int64_t* const deaths = rows_.death_vertex.data();
                   Tracer::Starts ends;
                   for (std::size_t i = 0; i < count; ++i) {
                     const Vertex v = loops[i].pixel;
                     const auto [j, k] = loops[i].sides;
                     prefetch(&deaths[loops[i].row()]);
                     ends[2 * i] = v + offsets[j], ends[2 * i + 1] = v + offsets[k];
                     if (masks[v] == kStop) [[unlikely]]
                       ends[2 * i] = beside_border(v, j), ends[2 * i + 1] = beside_border(v, k);
                   }
                   tracer.to_nodes({ends.data(), 2 * count});
                   for (std::size_t i = 0; i < count; ++i)
                     deaths[loops[i].row()] =
                         std::bit_cast<std::int64_t>(Ends{ends[2 * i], ends[2 * i + 1]});
                 });
  }

  /// Numbers the extrema from the oldest, in the form that Tracer takes. It also writes the pixel
  /// of each node.
  template <class Pixel>
  Buffer<std::uint32_t> number(const IndexedSet& extrema, bool are_maxima, Pixel* pixel_of_node) {
    const auto sorted = sorter_.sort(extrema.members);
    Buffer<std::uint32_t> nodes(sorted.size() + 1);
    nodes.back() = 0;
    team_.each(sorted.size(),
               [=, out = nodes.data(), pixels = extrema.members.data()](std::size_t i) {
                 const std::uint32_t place = std::uint32_t(sorted[i]),
                                     node = std::uint32_t(are_maxima ? sorted.size() - i : i);
                 out[place] = node, pixel_of_node[node] = pixels[place];
               });
    return nodes;
  }

  /// The elder rule. It gives the node that each arc kills, or 0.
  template <class EndsOf>
  void merge(UnionFind& sets, std::span<std::uint32_t> victims, EndsOf ends_of) {
    std::ranges::fill(victims, 0);
    sweep_arcs(sets, victims.size(), team_, ends_of, std::equal_to{},
               [parents = sets.parents.data(), victims](std::size_t arc, std::uint32_t a,
                                                        std::uint32_t b) {
                 const std::uint32_t elder = choose(a < b, a, b), younger = a ^ b ^ elder;
                 parents[younger] = elder;
                 victims[arc] = choose(a == b, 0, younger);
               });
  }

  /// Edges are merged a batch at a time, which stays in the cache unless many threads share it.
  std::size_t batch_size() const {
    return std::min<std::size_t>(edges_.size(), shares_sweeps(team_) ? 1 << 16 : 1 << 11);
  }

  /// Each edge that kills no minimum gets the next row of the loops.
  void pair_minima() {
    const auto sorted = sorter_.sort(pixels_.saddles);
    UnionFind sets(minima_, team_);
    Buffer<CriticalEdge> batch(batch_size());
    Buffer<std::uint32_t> victims(batch.size());
    std::int64_t* const births = rows_.birth_vertex.data();
    std::int64_t* const deaths = rows_.death_vertex.data();
    std::size_t row = minima_;
    for (std::size_t first = 0; first < sorted.size(); first += batch.size()) {
      const std::size_t count = std::min(batch.size(), sorted.size() - first);
      CriticalEdge* const edges = batch.data();
      team_.each(count, [=, all = edges_.data()](std::size_t i) {
        edges[i] = all[std::uint32_t(sorted[first + i])];
      });
      const std::uint32_t* const killed = victims.data();
      merge(sets, std::span(victims).first(count), [=](std::size_t i) { return edges[i].minima; });
      const Packing loops(count, team_.grain(count), team_,
                          [=](std::size_t i) { return killed[i] == 0; });
      if (row + loops.total() > minima_ + maxima_) throw_values_changed();
      loops.fill_slices(team_, [=, all = edges_.data()](std::size_t begin, std::size_t end,
                                                        std::size_t at, std::size_t) {
        for (std::size_t i = begin; i < end; ++i) {
          // The edge's pixel is either the birth of a loop or the death of a minimum. That can't be
          // predicted, so the column and the row are chosen without a branch.
          const bool is_loop = killed[i] == 0;
          const std::uint32_t own_row = all[std::uint32_t(sorted[first + i])].row() =
              choose(is_loop, std::uint32_t(row + at), 0);
          std::array{deaths, births}[is_loop][own_row | killed[i]] = edges[i].pixel;
          at += is_loop;
        }
      });
      row += loops.total();
    }
  }

  void pair_maxima() {
    UnionFind sets(maxima_ + 1, team_);
    Buffer<std::uint32_t> victims(batch_size());
    std::int64_t *const births = rows_.birth_vertex.data() + minima_,
                        *const deaths = rows_.death_vertex.data() + minima_;
    for (std::size_t stop = maxima_, count; stop > 0; stop -= count) {
      count = std::min(victims.size(), stop);
      merge(sets, std::span(victims).first(count),
            [last = deaths + stop - 1](std::size_t i) { return std::bit_cast<Ends>(*(last - i)); });
      team_.each(count,
                 [=, killed = victims.data()](std::size_t i) { deaths[stop - 1 - i] = killed[i]; });
    }
    // The loops that are born at one pixel go by their deaths, and a later maximum has a lower
    // node.
    for (std::size_t row = 1; row < maxima_; ++row)
      for (std::size_t i = row; i > 0 && (births[i] == births[i - 1]) & (deaths[i] > deaths[i - 1]);
           --i)
        std::swap(deaths[i], deaths[i - 1]);
    team_.each(maxima_, [=, pixels = maximum_of_node_.data()](std::size_t row) {
      if (deaths[row] == 0) throw_values_changed();
      deaths[row] = pixels[deaths[row]];
    });
  }

  /// The last in the filtration is a maximum, or lies on the border.
  Vertex last_pixel() const {
    return field_.visit([&](auto* values) {
      std::pair<std::uint64_t, Vertex> last{0, 0};
      const auto offer = [&, flip = 0 - std::uint64_t{field_.superlevel}](Vertex v) {
        if (const std::uint64_t key = ordered(values[v]) ^ flip; key >= last.first)
          last = std::max(last, {key, field_.tie(v)});
      };
      pixels_.for_each_on_border(offer);
      std::ranges::for_each(pixels_.maxima.members, offer);
      return field_.tie(last.second);
    });
  }

  /// The pixel beside one on the border, or that pixel itself in place of one outside the image.
  MORSE_SANDWICH_NOINLINE Vertex beside_border(Vertex v, unsigned k) const {
    const Vertex x = v % pixels_.width + Vertex(kRoundPixel[k][0]),
                 y = v / pixels_.width + Vertex(kRoundPixel[k][1]);
    return x < pixels_.width && y < field_.size / pixels_.width ? v + pixels_.offsets[k] : v;
  }

  const Field& field_;
  const NeighbourTable& table_;
  Pixels pixels_;
  std::size_t minima_, maxima_;
  PixelSorter sorter_;
  Buffer<CriticalEdge> edges_;
  Buffer<Vertex> maximum_of_node_;
  Pairs rows_;
  Team& team_;
};

}  // namespace

Pairs pair_pixels(Pixels pixels, const Field& field, Connectivity connectivity, Dimensions wanted,
                  Team& team) {
  team.begin("extremum-saddle pairs");
  return PlanePairs(std::move(pixels), field, connectivity, team).find(wanted);
}

}  // namespace morse_sandwich
