// This file finds the 1-separatrices of the pairs above a persistence threshold, by the graph
// reconstruction of Dey, Wang and Wang (2018).
//
// The steepest descents form a forest, with a minimum at each root. The critical edges that kill
// the minima below the threshold join those trees, so that one tree remains for each minimum above
// it. The skeleton is made of the wanted critical edges, and the paths from their ends to the
// roots.
//
// A descent is computed only where a line needs it, so the work is in proportion to the lines.
#pragma once

#include "features/steepest_descent.hpp"
#include "morse_sandwich/sandwich.hpp"
#include "pairing/critical_cells.hpp"
#include "pairing/integral_lines.hpp"
#include "support/ids.hpp"
#include "support/lists.hpp"
#include "support/numbering.hpp"
#include "support/union_find.hpp"

namespace morse_sandwich {

template <Walkable D>
class Separatrices {
 public:
  /// `births` are the critical edges of the request's loops.
  Separatrices(const D& domain, const CriticalCellsByDimension& critical,
               const SkeletonRequest& request, std::vector<Ordinal> births, const Metric& metric,
               Team& team)
      : domain_(domain),
        minima_(critical[0]),
        edges_(critical[1]),
        metric_(metric),
        steps_(domain, metric),
        team_(team),
        parents_(filled(domain.field().size, kNone, team)),
        marks_(filled<std::uint8_t>(domain.field().size, 0, team)) {
    if constexpr (!requires { domain.lattice(); }) tabulate_hubs();
    std::vector<Ordinal> roots, killers;
    for (const std::int64_t v : request.minima)
      roots.push_back(minimum(v)), marks_[Vertex(v)] = kIsNode;
    for (const std::int64_t v : request.deaths) killers.push_back(killer(minimum(v)));

    IntegralLines lines(domain.field().size, team);
    Buffer<Bridge> cancelling = bridges(killers, lines);
    Buffer<Bridge> saddles = take_merges(cancelling, roots, request.survivors);
    for (const Bridge& birth : bridges(births, lines)) saddles.push_back(birth);
    turn_round(cancelling, roots, saddles);
    mark_lines(saddles);
  }

  Skeleton skeleton() const {
    const auto follow = [&](std::size_t path, auto&& on_vertex) {
      on_vertex(starts_[path][0]);
      Vertex v = starts_[path][1];
      for (; !(marks_[v] & kIsNode) && parents_[v] != v; v = parents_[v]) on_vertex(v);
      on_vertex(v);
    };
    const Packing packing(starts_.size(), 1 << 10, team_, [&](std::size_t path) {
      std::size_t size = 0;
      follow(path, [&](Vertex) { ++size; });
      return size;
    });
    Skeleton found;
    found.merges.assign(merges_.begin(), merges_.end());
    found.offsets.assign(starts_.size() + 1, 0);
    found.lengths.assign(starts_.size(), 0);
    found.vertices.resize(packing.total());
    packing.fill(team_, [&](std::size_t path, std::size_t& at) {
      const std::size_t first = at;
      follow(path, [&](Vertex v) {
        if (at > first) found.lengths[path] += metric_.length(Vertex(found.vertices[at - 1]), v);
        found.vertices[at++] = v;
      });
      found.offsets[path + 1] = std::int64_t(at);
    });
    return found;
  }

 private:
  static constexpr std::uint8_t kIsWalked = 1, kIsEntered = 2, kIsNode = 4, kIsSpare = 8;

  /// A critical edge, from its saddle, and the minimum that each end descends to.
  struct Bridge {
    std::array<Vertex, 2> ends;
    std::array<Ordinal, 2> basins;
  };

  Ordinal minimum(std::int64_t id) const {
    const Vertex v = checked_vertex(id, domain_.field().size);
    if (!minima_.is_held_by(v)) throw std::invalid_argument("a skeleton's root must be a minimum");
    return minima_.ordinal({v, 0});
  }

  Ordinal killer(Ordinal m) const {
    if (minima_.killer[m] < edges_.size()) return minima_.killer[m];
    throw std::invalid_argument("a minimum that never dies must stay, and has no saddle");
  }

  /// A search of a hub's neighbours for each of its critical edges would take quadratic time.
  void tabulate_hubs() {
    constexpr std::uint32_t kFewEdges = 8;
    Pulse pulse(team_);
    for (const Vertex v : edges_.holders()) {
      pulse();
      const std::uint32_t count = domain_.critical_count(v, 1);
      if (count <= kFewEdges) continue;
      std::vector by_component(count + 1, Steepest(domain_.field(), v));
      steps_.each(v, [&](Vertex u, double length) {
        by_component[domain_.component(domain_.edge(v, u))].offer(u, length);
      });
      hubs_(v);
      auto& steps = from_hubs_.emplace_back();
      for (const Steepest& each : by_component) steps.push_back(each.step().to);
    }
  }

  Vertex steepest_into(Vertex v, std::uint32_t component) const {
    if (const std::uint32_t hub = hubs_.find(v); hub != kNone) return from_hubs_[hub][component];
    const auto is_there = [&](Vertex u) {
      return domain_.component(domain_.edge(v, u)) == component;
    };
    return steps_.steepest(v, is_there).to;
  }

  /// A vertex with several critical edges keeps to component 0, as the pairing did. Otherwise
  /// it would no longer be known which edge belongs to which class.
  Vertex descend(Vertex v) const {
    if (domain_.critical_dimensions(v) & 2 && domain_.critical_count(v, 1) > 1)
      return steepest_into(v, 0);
    return steps_.steepest(v, [](Vertex) { return true; }).to;
  }

  Buffer<Bridge> bridges(std::span<const Ordinal> edges, IntegralLines& lines) const {
    Buffer<Bridge> found(edges.size());
    team_.slices(edges.size(), 256, [&](std::size_t begin, std::size_t end, unsigned) {
      std::vector<Vertex> ends;
      for (std::size_t i = begin; i < end; ++i) {
        const auto [v, index] = edges_.cell(edges[i]);
        const Vertex own = descend(v);
        const bool is_taken = domain_.component(domain_.edge(v, own)) == index + 1;
        found[i].ends = {v, steepest_into(v, is_taken ? 0 : index + 1)};
        ends.insert(ends.end(), {own, found[i].ends[1]});
      }
      lines.follow(ends, [&](Vertex v) { return descend(v); });
      for (std::size_t i = 0; i < ends.size(); ++i)
        found[begin + i / 2].basins[i % 2] = minima_.ordinal({ends[i], 0});
    });
    return found;
  }

  /// Joins the basins in turn, and takes out the bridges between two sets that each have a root.
  /// A set that ends with no root gets a spare one, which is no reason for a line.
  Buffer<Bridge> take_merges(Buffer<Bridge>& bridges, std::vector<Ordinal>& roots,
                             std::span<const std::int64_t> survivors) {
    UnionFind sets(minima_.size());
    Buffer<std::uint8_t> has_root(minima_.size(), 0);
    for (const Ordinal root : roots) has_root[root] = 1;
    Buffer<Bridge> merges;
    for (std::size_t i = 0; i < bridges.size(); ++i) {
      const Ordinal a = sets.find(bridges[i].basins[0]), b = sets.find(bridges[i].basins[1]);
      if (has_root[a] && has_root[b])
        merges.push_back(bridges[i]), merges_.push_back(std::int64_t(i));
      else
        bridges[i - merges.size()] = bridges[i];
      sets.unite(a, b);
      has_root[std::min(a, b)] = has_root[a] | has_root[b];
    }
    bridges.resize(bridges.size() - merges.size());
    for (const std::int64_t v : survivors)
      if (const Ordinal m = minimum(v); !has_root[sets.find(m)])
        roots.push_back(m), marks_[Vertex(v)] = kIsSpare;
    return merges;
  }

  /// In each cancelled basin that a line will enter, reverses the descent from the bridge that
  /// leads towards the root.
  void turn_round(std::span<const Bridge> cancelling, std::vector<Ordinal> reached,
                  std::span<const Bridge> saddles) {
    // An end is twice a bridge's number, plus its side.
    const ListsByVertex ends_in(minima_.size(), [&](auto&& add) {
      for (std::uint32_t end = 0; end < 2 * cancelling.size(); ++end)
        add(cancelling[end / 2].basins[end % 2], end);
    });
    Buffer<std::uint32_t> exits(minima_.size(), kNone);
    for (std::size_t i = 0; i < reached.size(); ++i)
      for (const std::uint32_t end : ends_in[reached[i]]) {
        if (end == exits[reached[i]]) continue;
        const Ordinal beyond = cancelling[end / 2].basins[1 - end % 2];
        if (exits[beyond] != kNone || marks_[minima_.vertex[beyond]])
          throw std::invalid_argument("a minimum can die only once");
        exits[beyond] = end ^ 1;
        reached.push_back(beyond);
      }

    Pulse pulse(team_);
    for (const Bridge& saddle : saddles)
      for (Ordinal basin : saddle.basins)
        for (std::uint32_t end; (end = std::exchange(exits[basin], kNone)) != kNone;) {
          const Bridge& bridge = cancelling[end / 2];
          Vertex above = bridge.ends[1 - end % 2];
          for (Vertex v = bridge.ends[end % 2]; v != above; above = std::exchange(v, descend(v)))
            parents_[v] = above, pulse();
          basin = bridge.basins[1 - end % 2];
        }
  }

  /// Walks from the saddles to the roots, and lists the first edge of each path.
  void mark_lines(std::span<const Bridge> saddles) {
    std::vector<Vertex> nodes;
    const auto make_node = [&](Vertex v) {
      if (!(marks_[v] & kIsNode)) nodes.push_back(v), marks_[v] |= kIsNode;
    };
    const auto enter = [&](Vertex v) {
      marks_[v] & kIsEntered ? make_node(v) : void(marks_[v] |= kIsEntered);
    };
    Pulse pulse(team_);
    for (const Bridge& saddle : saddles) {
      starts_.push_back(saddle.ends);
      make_node(saddle.ends[0]), enter(saddle.ends[1]);
      for (Vertex v : saddle.ends)
        for (; !(marks_[v] & kIsWalked); v = parents_[v], pulse()) {
          marks_[v] |= kIsWalked;
          if (parents_[v] == kNone) parents_[v] = descend(v);
          if (parents_[v] != v) enter(parents_[v]);
        }
    }
    for (const Vertex v : nodes) {
      Vertex end = parents_[v];
      while (!(marks_[end] & (kIsNode | kIsSpare))) end = parents_[end];
      // A line that alone leads to a spare minimum would be a dead end.
      if (parents_[v] != v && marks_[end] & kIsNode) starts_.push_back({v, parents_[v]});
    }
  }

  const D& domain_;
  const CriticalCells &minima_, &edges_;
  const Metric& metric_;
  LowerSteps<D> steps_;
  Team& team_;
  /// The next vertex towards the root, where that is known. A root is its own.
  Buffer<Vertex> parents_;
  Buffer<std::uint8_t> marks_;
  std::vector<std::array<Vertex, 2>> starts_;
  std::vector<std::int64_t> merges_;
  /// The vertices with many critical edges, and each one's step into each of its components.
  Numbering<Vertex> hubs_;
  std::vector<std::vector<Vertex>> from_hubs_;
};

}  // namespace morse_sandwich
