#include "membranes/fill.hpp"

#include <numeric>

#include "membranes/confine.hpp"
#include "membranes/shrink.hpp"
#include "membranes/touching.hpp"
#include "support/ids.hpp"

namespace morse_sandwich {
namespace {

struct Filled {
  std::vector<Face> faces;
  std::vector<Vertex> vertices;
  std::vector<Vector> shifts;
  double area = NAN;
};

/// Neighbours that are oriented alike are shaded as one surface.
std::vector<Face> oriented(Chain chain) {
  const std::vector<std::int8_t> signs = orient(chain);
  for (std::size_t f = 0; f < chain.size(); ++f)
    if (signs[f] < 0) std::swap(chain[f][1], chain[f][width_of(chain[f]) - 1]);
  return chain;
}

Membranes packed(std::vector<Filled>& all, std::size_t width) {
  Membranes membranes{width, {0}, {0}, {}, {}, {}, {}};
  for (Filled& each : all) {
    const Filled one = std::move(each);
    for (const Face& face : one.faces)
      membranes.corners.insert(membranes.corners.end(), face.begin(),
                               face.begin() + std::ptrdiff_t(width));
    membranes.vertices.insert(membranes.vertices.end(), one.vertices.begin(), one.vertices.end());
    membranes.shifts.insert(membranes.shifts.end(), one.shifts.begin(), one.shifts.end());
    membranes.face_offsets.push_back(std::int64_t(membranes.corners.size() / width));
    membranes.vertex_offsets.push_back(std::ssize(membranes.vertices));
    membranes.areas.push_back(one.area);
  }
  return membranes;
}

}  // namespace

Membranes fill_cycles(const MembraneRequest& request, std::span<const Vertex> deaths,
                      const Sweep& sweep, int dimension, const Lattice* lattice, const Field& field,
                      const Metric& metric, Team& team) {
  const auto offsets = request.offsets;
  if (offsets.size() != deaths.size() + 1 || offsets[0] != 0 || !std::ranges::is_sorted(offsets) ||
      2 * offsets.back() != std::ssize(request.edges) ||
      3 * offsets.back() != std::ssize(request.shifts))
    throw std::invalid_argument("each class needs a cycle, and each edge a shift");
  const auto connectivity = lattice ? lattice->stencil->connectivity : Connectivity::simplices;
  std::unique_ptr<Volume> volume;
  if (dimension == 3)
    volume = lattice ? volume_of(*lattice) : volume_of(request.mesh, field.size, team);

  const auto fill = [&](std::size_t i, Budget budget, unsigned worker) -> Filled {
    std::vector<Edge> rim;
    std::vector<Vector> shifts;
    for (auto e = std::size_t(offsets[i]); e < std::size_t(offsets[i + 1]); ++e) {
      rim.push_back({checked_vertex(request.edges[2 * e], field.size),
                     checked_vertex(request.edges[2 * e + 1], field.size)});
      shifts.push_back(
          {request.shifts[3 * e], request.shifts[3 * e + 1], request.shifts[3 * e + 2]});
    }
    const Room room{field, Level::through(field, deaths[i])};
    Chain chain = sweep(i, rim, budget, worker);
    try {
      if (lattice && volume) confine(chain, rim, deaths[i], *lattice, room, team);
      if (connectivity == Connectivity::corners)
        shrink_among_touching(chain, rim, shifts, *lattice, volume.get(), room, metric, budget,
                              team);
      else if (volume)
        shrink(chain, *volume, room, metric, budget, team);
      Film film(oriented(std::move(chain)), rim, shifts);
      // Equal values are ordered by their ids, which must not decide a size.
      const Room by_value{field, Level::through_key(field.key(deaths[i]))};
      if (volume) film.relax(*volume, by_value, metric, team);
      const auto vertices = film.mesh.vertices.keys();
      const double area = film.area(metric);
      return {std::move(film.mesh.faces),
              {vertices.begin(), vertices.end()},
              std::move(film.shifts),
              area};
    } catch (const std::bad_alloc&) {
      return {};  // Unlike the sweep, these steps share nothing that a failure could spoil.
    }
  };

  std::vector<Filled> found(deaths.size());
  const auto attempt = [&](std::size_t i, std::size_t bytes, unsigned worker) {
    try {
      if (deaths[i] != kNone && found[i].faces.empty()) found[i] = fill(i, {bytes}, worker);
    } catch (const OverBudget&) {
    }
  };
  // The longest cycles go first, so that no thread is left alone with one at the end.
  std::vector<std::size_t> order(deaths.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return offsets[i] - offsets[i + 1]; });
  team.run(order.size(), [&](std::size_t task, unsigned worker) {
    attempt(order[task], request.memory / team.size(), worker);
  });
  // One that was too large for a thread's share gets all the memory, so threads change no result.
  for (std::size_t i = 0; team.size() > 1 && i < found.size(); ++i) attempt(i, request.memory, 0);
  return packed(found, connectivity == Connectivity::faces ? 4 : 3);
}

}  // namespace morse_sandwich
