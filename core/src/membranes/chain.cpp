#include "membranes/chain.hpp"

#include <numeric>

#include "support/bits.hpp"
#include "support/lists.hpp"

namespace morse_sandwich {
namespace {

/// Disjoint sets of faces, in which each face is turned or not with respect to its set's root.
class Sheets {
 public:
  explicit Sheets(std::size_t faces) : links_(faces) {
    for (std::uint32_t i = 0; i < faces; ++i) links_[i] = 2 * i;
  }

  /// Twice the root, plus 1 if the face is turned.
  std::uint32_t find(std::uint32_t face) {
    std::uint32_t turned = 0;
    for (; links_[face] / 2 != face; face = links_[face] / 2) {
      links_[face] = links_[links_[face] / 2] ^ (links_[face] & 1);
      turned ^= links_[face] & 1;
    }
    return 2 * face + turned;
  }

  /// A side is twice a face, plus 1 if it runs down the edge. Two faces agree if they run along
  /// their edge in opposite directions. It does nothing, and is false, if they are in one set.
  bool glue(std::uint32_t a, std::uint32_t b) {
    a = direction(a), b = direction(b);
    if (a / 2 == b / 2) return false;
    links_[std::max(a, b) / 2] = (std::min(a, b) & ~1u) | (~(a ^ b) & 1);
    return true;
  }

  /// The side's root, and its direction once the face is turned as that root is.
  std::uint32_t direction(std::uint32_t side) { return find(side / 2) ^ (side & 1); }

 private:
  std::vector<std::uint32_t> links_;
};

}  // namespace

Chain chain_of(std::vector<Face> faces) {
  std::erase_if(faces, [](const Face& f) {
    return f[0] == f[1] || f[1] == f[2] || f[2] == f[0] || f[3] == f[0];
  });
  for (Face& face : faces) make_canonical(face);
  cancel_pairs(faces);
  return faces;
}

double area_of(const Face& face, const Metric& metric) {
  if (!metric.has_positions()) return 1;
  const Metric::Point first = metric.position(face[0]);
  const auto to = [&](std::size_t i) { return metric.step(first, metric.position(face[i])); };
  const Vector diagonal = to(2);
  double twice = norm(cross(to(1), diagonal));
  if (face[3] != kNone) twice += norm(cross(diagonal, to(3)));
  return std::isfinite(twice) ? twice / 2 : 0;
}

double area_of(const Chain& chain, const Metric& metric) {
  double sum = 0;
  for (const Face& face : chain) sum += area_of(face, metric);
  return sum;
}

std::vector<std::int8_t> orient(Chain& chain) {
  Numbering<std::uint64_t> edges;
  std::vector<std::array<std::uint32_t, 2>> all_sides;
  for (std::uint32_t f = 0; f < chain.size(); ++f)
    for (std::size_t n = width_of(chain[f]), i = 0, previous = n - 1; i < n; previous = i++) {
      const Vertex a = chain[f][previous], b = chain[f][i];
      all_sides.push_back({edges(key_of(a, b)), 2 * f + (a > b)});
    }
  const Lists<std::uint32_t> sides(edges.size(), [&](auto&& add) {
    for (const auto [edge, side] : all_sides) add(edge, side);
  });

  Sheets sheets(chain.size());
  for (std::uint32_t e = 0; e < edges.size(); ++e)
    if (sides[e].size() == 2) sheets.glue(sides[e][0], sides[e][1]);
  // Where more faces meet, those of one sheet that already agree are taken as a pair.
  std::vector<std::uint32_t> loose;
  for (std::uint32_t e = 0; e < edges.size(); ++e) {
    if (sides[e].size() < 3) continue;
    loose.clear();
    for (const std::uint32_t side : sides[e]) {
      const auto partner = std::ranges::find_if(loose, [&](std::uint32_t other) {
        return (sheets.direction(other) ^ sheets.direction(side)) == 1;
      });
      partner == loose.end() ? loose.push_back(side) : void(loose.erase(partner));
    }
    for (std::size_t i = 0; i + 1 < loose.size(); ++i)
      if (sheets.glue(loose[i], loose[i + 1])) ++i;
  }

  // A sheet is closed if it has an even number of faces at every edge.
  std::vector<bool> is_open(chain.size());
  for (std::uint32_t e = 0; e < edges.size(); ++e) {
    if (sides[e].size() == 2) continue;
    loose.clear();
    for (const std::uint32_t side : sides[e]) loose.push_back(sheets.find(side / 2) / 2);
    cancel_pairs(loose);
    for (const std::uint32_t sheet : loose) is_open[sheet] = true;
  }
  std::vector<std::int8_t> signs;
  for (std::uint32_t f = 0; f < chain.size(); ++f)
    if (const std::uint32_t found = sheets.find(f); is_open[found / 2]) {
      chain[signs.size()] = chain[f];
      signs.push_back(found & 1 ? -1 : 1);
    }
  chain.resize(signs.size());
  return signs;
}

NumberedChain::NumberedChain(const Chain& chain) : faces(chain) {
  for (Face& face : faces)
    for (Vertex& v : std::span(face).first(width_of(face))) v = vertices(v);
}

}  // namespace morse_sandwich
