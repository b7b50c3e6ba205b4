#include "morse_sandwich/rips.hpp"

#include "support/ids.hpp"
#include "support/lists.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

using Triangle = std::array<Vertex, 3>;

/// Works on the lower link of one vertex at a time.
class Thinner {
 public:
  Thinner(const ListsByVertex& below, std::size_t vertices, Team& team)
      : below_(below), slots_(vertices, kNone), pulse_(team) {}

  /// A link edge is left out if both its ends are joined to a vertex that is lower than either.
  void thin(Vertex v, std::vector<Triangle>& kept) {
    const auto link = below_[v];
    const std::size_t words = link.size() / 64 + 1;
    rows_.assign(words * link.size(), 0);
    for (std::uint32_t a = 0; a < link.size(); ++a) {
      std::uint64_t* const row = &rows_[words * a];
      // The lists go upwards, so the row is filled as far as `b` by the time that it is read.
      for (const Vertex u : below_[link[a]]) {
        const std::uint32_t b = slots_[u];
        if (b == kNone) continue;
        std::size_t word = 0;
        while (word <= b / 64 && !(row[word] & rows_[words * b + word])) ++word;
        if (word > b / 64) kept.push_back({v, link[a], u});
        row[b / 64] |= std::uint64_t{1} << b % 64;
      }
      slots_[link[a]] = a;
      pulse_();
    }
    for (const Vertex u : link) slots_[u] = kNone;
  }

 private:
  const ListsByVertex& below_;
  std::vector<std::uint32_t> slots_;
  /// For each vertex of the link, a bit for each lower one that it is joined to.
  std::vector<std::uint64_t> rows_;
  Pulse pulse_;
};

}  // namespace

Buffer<Triangle> needed_triangles(std::span<const std::array<Vertex, 2>> edges, const Field& field,
                                  Team& team) {
  team.begin("triangles");
  std::vector<Vertex> order;
  for (Vertex v = 0; v < field.size; ++v)
    if (field.present(v)) order.push_back(v);
  std::ranges::sort(order, [&](Vertex a, Vertex b) { return field.before(a, b); });
  const ListsByVertex above(field.size, [&](auto&& add) {
    for (const auto& edge : edges) {
      const Vertex a = checked_vertex(edge[0], field.size), b = checked_vertex(edge[1], field.size);
      if (field.present(a) && field.present(b)) field.before(a, b) ? add(a, b) : add(b, a);
    }
  });
  const ListsByVertex below(field.size, [&](auto&& add) {
    for (const Vertex u : order)
      for (const Vertex v : above[u]) add(v, u);
  });

  PerWorker<Thinner> thinners(team);
  std::vector<std::vector<Triangle>> kept(field.size);
  team.slices(field.size, 8, [&](std::size_t begin, std::size_t end, unsigned worker) {
    for (auto v = Vertex(begin); v < end; ++v)
      thinners.get(worker, below, field.size, team).thin(v, kept[v]);
  });
  Buffer<Triangle> triangles;
  for (const auto& part : kept) triangles.insert(triangles.end(), part.begin(), part.end());
  return triangles;
}

}  // namespace morse_sandwich
