// This file finds the raw cycle of a finite pair. That is the boundary which the pair's propagation
// ends with (the paper's section 8).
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
  /// By critical edge: null, or two lists that each follow their word count. The first is a drained
  /// front, and the second the edges whose cycles were added to make it. Threads share it.
  using Cache = Buffer<const std::uint32_t*>;
  using Words = std::span<const std::uint32_t>;

  Generators(const D& domain, const CriticalCellsByDimension& critical, Cache& cache, Team& team)
      : domain_(domain),
        edges_(critical[1]),
        triangles_(critical[2]),
        cache_(cache),
        slide_(domain, team),
        pulse_(team) {}

  /// The boundary of the triangle that kills `edge`, propagated until it is in the sublevel set.
  /// That set must hold the class's birth vertex, and not its death vertex.
  std::vector<Loop> loops(Ordinal edge, Level level, Team& team) {
    std::vector<Edge> edges;
    if constexpr (requires { &D::outline; })
      edges = domain_.outline(level, triangles_.vertex[edges_.killer[edge]], team);
    if (!edges.empty()) return split_into_loops(edges);

    const auto keep = [&](LowerEdge e) { edges.push_back({e.top, domain_.lower_neighbour(e)}); };
    if (level == Level::through(domain_.field(), edges_.vertex[edge])) {
      Front::for_each_edge(boundary(edge), keep);
    } else {
      Front front(domain_.field());
      add_killer(edge, front);
      for (Ordinal pivot; (pivot = propagate(front, level, level)) != kNone;)
        front.add(boundary(pivot));
      front.drain(keep);
    }
    return split_into_loops(edges);
  }

  /// Adds the boundary of the triangle that kills `edge`.
  void add_killer(Ordinal edge, Front& front) const {
    require(edges_.killer[edge] < triangles_.size(), "a pivot on the way is of a finite class");
    const CriticalCell triangle = triangles_.cell(edges_.killer[edge]);
    domain_.boundary(triangle.vertex, triangle.index, [&](LowerEdge e) { front.add(e); });
  }

  /// Lowers the cycle until a critical edge holds it, and gives that edge. It gives kNone if the
  /// cycle vanishes, or comes to lie in `goal`. Descents may be lost above `floor`, as they cancel
  /// by the time that it is reached.
  Ordinal propagate(Front& front, Level floor = {}, Level goal = {}) {
    while (!front.empty() && !goal.holds(domain_.field(), front.top())) {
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
      auto& [edge, front, added] = waiting_[depth_ - 1];
      const Ordinal pivot = propagate(front, Level::through(domain_.field(), edges_.vertex[edge]));
      require(pivot != kNone && pivot >= edge, "a boundary reduces to the edge that it kills");
      if (pivot == edge) {
        words_.assign(1, 0);
        front.drain(words_);
        words_[0] = std::uint32_t(words_.size() - 1);
        words_.push_back(std::uint32_t(added.size()));
        words_.insert(words_.end(), added.begin(), added.end());
        std::uint32_t* stored = arena_.allocate(words_.size());
        std::ranges::copy(words_, stored);
        atomically(cache_[edge]).store(stored, std::memory_order_release);
        --depth_;
      } else if (const Words earlier = cached(pivot); !earlier.empty()) {
        front.add(earlier);
        added.push_back(pivot);
      } else {
        start(pivot);
      }
    }
    return cached(wanted);
  }

  /// The edges whose cycles were added to the killer's boundary to make the cycle of `edge`.
  Words terms(Ordinal edge) {
    const Words front = boundary(edge);
    const std::uint32_t* const count = front.data() + front.size();
    return {count + 1, *count};
  }

 private:
  struct Waiting {
    Ordinal edge;
    Front front;
    std::vector<Ordinal> added;
  };

  static constexpr std::size_t kMovesPerEdge = 64;

  void slide(Front& front, Level floor) {
    front.drain([&](LowerEdge edge) { slide_.add(edge); });
    const auto add = [&](LowerEdge edge) { front.add(edge); };
    const auto stays = [field = domain_.field(), floor](LowerEdge edge) {
      return floor.holds(field, edge.top);
    };
    slide_.run(kMovesPerEdge * slide_.size(), stays, add, add);
  }

  Words cached(Ordinal edge) const {
    const std::uint32_t* words = atomically(cache_[edge]).load(std::memory_order_acquire);
    return words ? Words(words + 1, words[0]) : Words();
  }

  void start(Ordinal edge) {
    if (depth_ == waiting_.size()) waiting_.push_back({edge, Front(domain_.field()), {}});
    Waiting& waiting = waiting_[depth_++];
    waiting.edge = edge;
    waiting.added.clear();
    add_killer(edge, waiting.front);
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
  std::vector<Waiting> waiting_;
  std::size_t depth_ = 0;
  std::vector<std::uint32_t> slots_, words_;
};

}  // namespace morse_sandwich
