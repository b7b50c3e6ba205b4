// Pairs and cycles.
#include <pybind11/stl.h>

#include <optional>

#include "arrays.hpp"
#include "job.hpp"
#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich::bindings {
namespace {

using Keep = std::optional<Array<bool>>;

/// A pairing, and the arrays that it borrows.
struct Pairing {
  Pairing(py::array values_, Keep keep_, bool superlevel)
      : values(std::move(values_)), keep(std::move(keep_)), field(as_field(values, superlevel)) {
    if (!keep) return;
    if (keep->size() != values.size()) throw py::value_error("the mask needs one flag per vertex");
    field.keep = reinterpret_cast<const std::uint8_t*>(keep->data());
  }

  py::array values;
  Keep keep;
  Field field;
  std::unique_ptr<Sandwich> sandwich;
};

template <bool kSandwiched>
Pairing pair_grid(std::array<std::size_t, 3> size, std::array<bool, 3> periodic, py::array values,
                  Keep keep, bool superlevel, unsigned dimensions, const py::object& job) {
  const Options options{dimensions, kSandwiched};
  Pairing pairing(std::move(values), std::move(keep), superlevel);
  pairing.sandwich = run(job, [&](Team& team) {
    return sandwich(GridShape{size, periodic}, pairing.field, team, options);
  });
  return pairing;
}

Pairing pair_mesh(const std::vector<py::array>& cells, py::array values, Keep keep, bool superlevel,
                  unsigned dimensions, const py::object& job) {
  std::vector<Simplices> blocks;
  for (const py::array& ids : cells) {
    if (ids.ndim() != 2) throw py::value_error("simplices must be an (m, k) array");
    blocks.push_back(
        {ids.data(), value_type(ids), std::size_t(ids.shape(0)), std::size_t(ids.shape(1))});
  }
  Pairing pairing(std::move(values), std::move(keep), superlevel);
  pairing.sandwich =
      run(job, [&](Team& team) { return sandwich(blocks, pairing.field, team, {dimensions}); });
  return pairing;
}

py::tuple pairs(const Pairing& pairing, const py::object& job) {
  Pairs found = run(job, [&](Team& team) { return pairing.sandwich->pairs(team); });
  return py::make_tuple(adopt<std::int8_t>(std::move(found.dimension)),
                        adopt<std::int64_t>(std::move(found.birth_vertex)),
                        adopt<std::int64_t>(std::move(found.death_vertex)),
                        adopt<bool>(std::move(found.is_finite)));
}

py::tuple cycles(const Pairing& pairing, const Array<std::int64_t>& classes, bool tighten,
                 const py::object& job, const std::optional<Array<double>>& points,
                 const std::optional<std::array<Array<double>, 3>>& axes, Metric::Point period,
                 const std::optional<std::array<Metric::Point, 3>>& direction) {
  Metric metric;
  metric.period = period;
  if (direction) metric.direction = *direction;
  if (points) metric.points = view(*points);
  if (axes) metric.axes = {view((*axes)[0]), view((*axes)[1]), view((*axes)[2])};
  const std::size_t on_axes = metric.axes[0].size() * metric.axes[1].size() * metric.axes[2].size();
  if ((points && metric.points.size() != 3 * pairing.field.size) ||
      (axes && on_axes != pairing.field.size))
    throw py::value_error("the geometry needs one position per vertex");

  const auto wanted = view(classes);
  Cycles found =
      run(job, [&](Team& team) { return pairing.sandwich->cycles(wanted, metric, tighten, team); });
  return py::make_tuple(adopt<std::int64_t>(std::move(found.offsets)),
                        adopt<std::int64_t>(std::move(found.edges)),
                        adopt<double>(std::move(found.lengths)));
}

}  // namespace

void bind_pairing(py::module_& module) {
  using namespace py::literals;
  module.attr("MAX_VERTICES") = kMaxVertices;
  py::class_<Pairing>(module, "Pairing", py::module_local())
      .def_property_readonly("nan_count", [](const Pairing& p) { return p.sandwich->nan_count(); })
      .def_property_readonly("dimension", [](const Pairing& p) { return p.sandwich->dimension(); })
      .def("pairs", pairs)
      .def("cycles", cycles, "classes"_a, "tighten"_a, "job"_a, "points"_a = py::none(),
           "axes"_a = py::none(), "period"_a = Metric::Point{}, "direction"_a = py::none());
  module.def("pair_grid", pair_grid<true>);
  module.def("pair_grid_without_sandwich", pair_grid<false>);
  module.def("pair_mesh", pair_mesh);
}

}  // namespace morse_sandwich::bindings
