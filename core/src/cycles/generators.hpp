// The cycle of a finite pair: the boundary that its propagation ends with (the paper's section 8).
#pragma once

#include "cycles/invariant.hpp"
#include "cycles/loops.hpp"
#include "pairing/critical_cells.hpp"
#include "pairing/front.hpp"
#include "pairing/slide.hpp"
#include "support/arena.hpp"

namespace morse_sandwich {

/// Replays the propagation with the pairs known, so only the boundaries that a wanted cycle needs
/// are built, and each is the same whichever thread builds it. One object to a thread.
template <Walkable D>
class Generators {
 public:
  /// By critical edge: null, or a word count followed by a drained front. Threads share it.
  using Cache = Buffer<const std::uint32_t*>;
  using Words = std::span<const std::uint32_t>;

  Generators(const D& domain, const CriticalCellsByDimension& critical, Cache& cache, Team& team)
      : domain_(domain),
        edges_(critical[1]),
        triangles_(critical[2]),
        cache_(cache),
        slide_(domain, team),
        pulse_(team) {}

  std::vector<Loop> loops(Ordinal edge, Team& team) {
    std::vector<Edge> edges;
    if constexpr (requires { &D::outline; })
      edges = domain_.outline(edges_.vertex[edge], triangles_.vertex[edges_.killer[edge]], team);
    if (edges.empty())
      Front::for_each_edge(boundary(edge), [&](LowerEdge e) {
        edges.push_back({e.top, domain_.lower_neighbour(e)});
      });
    return split_into_loops(edges);
  }

  /// Lowers the cycle until a critical edge holds it, and gives that edge; kNone if it vanishes.
  /// Descents may be lost above `floor`, as they cancel by the time that it is reached.
  Ordinal propagate(Front& front, Vertex floor = kNone) {
    while (!front.empty()) {
      pulse_();
      if (front.is_worth_sliding(front.pops_since_drained())) {
        slide(front, floor);
        continue;
      }
      const Vertex v = front.pop(slots_);
      if (slots_.empty()) continue;
      if (const std::uint32_t component = last_odd_component(v)) {
        for (const std::uint32_t slot : slots_) front.add(LowerEdge{v, slot});
        return edges_.ordinal({v, component - 1});
      }
      domain_.reroute(v, slots_, [&](LowerEdge e) { front.add(e); }, [](std::uint32_t) {});
      require(!front.reaches(v), "edges move down the gradient");
    }
    return kNone;
  }

  /// The cycle of the finite class that is born at `wanted`, as a drained front.
  Words boundary(Ordinal wanted) {
    if (cached(wanted).empty()) start(wanted);
    // A stack of our own, as the chain of boundaries that wait for one another can be very long.
    while (depth_ > 0) {
      auto& [edge, front] = waiting_[depth_ - 1];
      const Ordinal pivot = propagate(front, edges_.vertex[edge]);
      require(pivot != kNone && pivot >= edge, "a boundary reduces to the edge that it kills");
      if (pivot == edge) {
        words_.assign(1, 0);
        front.drain(words_);
        words_[0] = std::uint32_t(words_.size() - 1);
        std::uint32_t* stored = arena_.allocate(words_.size());
        std::ranges::copy(words_, stored);
        atomically(cache_[edge]).store(stored, std::memory_order_release);
        --depth_;
      } else if (const Words earlier = cached(pivot); !earlier.empty()) {
        front.add(earlier);
      } else {
        start(pivot);
      }
    }
    return cached(wanted);
  }

 private:
  static constexpr std::size_t kMovesPerEdge = 64;

  void slide(Front& front, Vertex floor) {
    front.drain([&](LowerEdge edge) { slide_.add(edge); });
    const auto add = [&](LowerEdge edge) { front.add(edge); };
    const Field& field = domain_.field();
    const std::uint64_t floor_key = floor == kNone ? 0 : field.key(floor);
    const std::uint64_t floor_stop = floor == kNone ? 0 : std::uint64_t{field.tie(floor)} + 1;
    const auto stays = [field, floor_key, floor_stop](LowerEdge edge) {
      const std::uint64_t key = field.key(edge.top);
      return (key < floor_key) | ((key == floor_key) & (field.tie(edge.top) < floor_stop));
    };
    slide_.run(kMovesPerEdge * slide_.size(), stays, add, add);
  }

  Words cached(Ordinal edge) const {
    const std::uint32_t* words = atomically(cache_[edge]).load(std::memory_order_acquire);
    return words ? Words(words + 1, words[0]) : Words();
  }

  void start(Ordinal edge) {
    require(edges_.killer[edge] < triangles_.size(), "a pivot on the way is of a finite class");
    if (depth_ == waiting_.size()) waiting_.emplace_back(edge, domain_.field());
    auto& waiting = waiting_[depth_++];
    waiting.first = edge;
    const CriticalCell triangle = triangles_.cell(edges_.killer[edge]);
    domain_.boundary(triangle.vertex, triangle.index, [&](LowerEdge e) { waiting.second.add(e); });
  }

  std::uint32_t last_odd_component(Vertex v) {
    if (!(domain_.critical_dimensions(v) & 2)) return 0;
    words_.clear();
    for (const std::uint32_t slot : slots_) words_.push_back(domain_.component({v, slot}));
    cancel_pairs(words_);
    return words_.empty() ? 0 : words_.back();
  }

  const D& domain_;
  const CriticalCells &edges_, &triangles_;
  Cache& cache_;
  Slide<D> slide_;
  Pulse pulse_;
  Arena arena_;
  std::vector<std::pair<Ordinal, Front>> waiting_;
  std::size_t depth_ = 0;
  std::vector<std::uint32_t> slots_, words_;
};

}  // namespace morse_sandwich
