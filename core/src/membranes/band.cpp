#include "membranes/band.hpp"

#include <bit>
#include <cstring>
#include <utility>

namespace morse_sandwich {
namespace {

/// With its share of the faces, of the flow and of the hash table.
constexpr std::size_t kBytesPerArc = 64;

/// The blocks within so many steps of the chain.
Numbering<std::uint32_t> blocks_round(const Chain& chain, std::size_t layers, const Volume& volume,
                                      Budget budget, Team& team) {
  Numbering<Vertex> vertices = NumberedChain(chain).vertices;
  Numbering<std::uint32_t> blocks;
  std::vector<std::uint32_t> found;
  Pulse pulse(team);
  for (std::uint32_t layer = 1, vertex = 0, block = 0; vertex < vertices.size(); ++layer) {
    for (; vertex < vertices.size(); ++vertex, found.clear(), pulse()) {
      volume.blocks_at(vertices.keys()[vertex], found);
      for (const std::uint32_t b : found) blocks(b);
      budget.require(blocks.size(), kBytesPerArc);
    }
    if (layer == layers) break;
    for (; block < blocks.size(); ++block, found.clear(), pulse()) {
      volume.corners_of(blocks.keys()[block], found);
      for (const Vertex v : found) vertices(v);
    }
  }
  return blocks;
}

}  // namespace

Band::Band(const Chain& chain, std::size_t layers, const Volume& volume, const Room& room,
           Budget budget, Team& team)
    : room_(room), graph_{volume.sides(), {}} {
  const Numbering<std::uint32_t> blocks = blocks_round(chain, layers, volume, budget, team);
  std::vector<Face> faces;
  if (blocks.size() > 0) volume.faces_of(blocks.keys()[0], room, faces);
  const std::size_t arcs = faces.size() * blocks.size();  // All blocks have as many.
  budget.require(arcs, kBytesPerArc);
  if (arcs > kNone / 4) throw OverBudget();
  slots_.assign(std::bit_ceil(arcs + arcs / 4 + 1), kNone);
  graph_.arcs.reserve(arcs), signs_.reserve(arcs), faces_.reserve(arcs / 3 * 2);

  Pulse pulse(team);
  for (const std::uint32_t block : blocks.keys()) {
    pulse();
    faces.clear();
    volume.faces_of(block, room, faces);
    for (std::size_t first = 0; first < faces.size(); first += graph_.sides)
      add_cell(std::span(faces).subspan(first, graph_.sides));
  }
  orient_cells();
}

void Band::weigh(const Metric& metric, double unit, Team& team) {
  Pulse pulse(team);
  for (const auto& [face, number] : faces_) {
    pulse();
    CellGraph::Arc& arc = graph_.arcs[number];
    arc.area = CellGraph::kInfinite;
    if (room_.holds(face))
      arc.area = std::int32_t(std::clamp(area_of(face, metric) / unit + 0.5, 1.0, 1e6));
    if (arc.back != kNone) graph_.arcs[arc.back].area = arc.area;
  }
}

Chain Band::least_chain(const Chain& chain, std::span<const std::int8_t> signs,
                        std::int64_t tolerance, Team& team) {
  Chain least;
  for (std::size_t f = 0; f < chain.size(); ++f) {
    const std::uint32_t number = slot_of(chain[f]);
    if (number == kNone) {
      least.push_back(chain[f]);  // It is no cell's face, so it can't move.
      continue;
    }
    CellGraph::Arc& arc = graph_.arcs[faces_[number].arc];
    arc.coefficient = signs[f] * signs_[faces_[number].arc];
    if (arc.back != kNone) graph_.arcs[arc.back].coefficient = -arc.coefficient;
  }
  minimise_area(graph_, tolerance, team);
  for (const auto& [face, arc] : faces_) {
    if (graph_.arcs[arc].coefficient % 2 == 0) continue;
    // A huge chain can fill even an infinite face with its flow.
    if (graph_.arcs[arc].area == CellGraph::kInfinite) return chain;
    least.push_back(face);
  }
  return least;
}

std::uint32_t& Band::slot_of(const Face& face) {
  constexpr std::uint64_t kMix = 0x9E3779B97F4A7C15;
  const std::uint64_t hash = (key_of(face[0], face[1]) * kMix + face[2]) * kMix;
  for (auto at = std::size_t(hash >> 32);; ++at) {
    std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
    if (slot == kNone || std::memcmp(&faces_[slot].face, &face, sizeof face) == 0) return slot;
  }
}

/// A cell is left out if it repeats another, or would be the third at some face.
void Band::add_cell(std::span<Face> faces) {
  const auto sides = std::uint32_t(faces.size()), cell = cells();
  std::array<std::uint32_t, 6> known;
  std::array<bool, 6> is_reversed;
  std::uint32_t beyond = kNone;
  for (std::size_t i = 0; i < sides; ++i) {
    is_reversed[i] = make_canonical(faces[i]);
    if ((known[i] = slot_of(faces[i])) == kNone) continue;
    const std::uint32_t arc = faces_[known[i]].arc;
    if (graph_.arcs[arc].back != kNone || std::exchange(beyond, arc / sides) == arc / sides) return;
  }
  for (std::size_t i = 0; i < sides; ++i) {
    const auto arc = std::uint32_t(graph_.arcs.size());
    signs_.push_back(is_reversed[i] ? -1 : 1);
    if (known[i] == kNone) {
      slot_of(faces[i]) = std::uint32_t(faces_.size());
      faces_.push_back({faces[i], arc});
      graph_.arcs.emplace_back();
    } else {
      const std::uint32_t back = faces_[known[i]].arc;
      graph_.arcs.push_back({back / sides, back});
      graph_.arcs[back] = {cell, arc};
    }
  }
}

/// Turns cells so that two neighbours see their face with opposite signs. A mesh on which that is
/// impossible still gets a valid membrane, but perhaps not the least.
void Band::orient_cells() {
  std::vector<bool> is_seen(cells());
  std::vector<std::uint32_t> stack;
  for (std::uint32_t start = 0; start < cells(); ++start) {
    if (is_seen[start]) continue;
    for (is_seen[start] = true, stack.push_back(start); !stack.empty();) {
      const std::size_t first = graph_.sides * stack.back();
      stack.pop_back();
      for (std::size_t a = first; a < first + graph_.sides; ++a) {
        const CellGraph::Arc& arc = graph_.arcs[a];
        if (arc.to == kNone || is_seen[arc.to]) continue;
        is_seen[arc.to] = true;
        stack.push_back(arc.to);
        if (signs_[arc.back] == signs_[a])
          for (std::int8_t& sign : std::span(signs_).subspan(graph_.sides * arc.to, graph_.sides))
            sign = std::int8_t(-sign);
      }
    }
  }
}

}  // namespace morse_sandwich
