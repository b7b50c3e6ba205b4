// Pairs and cycles.
#include "inputs.hpp"
#include "job.hpp"

namespace morse_sandwich::bindings {
namespace {

struct Pairing : HeldField {
  using HeldField::HeldField;
  std::unique_ptr<Sandwich> sandwich;
};

template <bool kSandwiched>
Pairing pair_grid(const py::object& grid, py::array values, Keep keep, bool superlevel,
                  unsigned dimensions, const py::object& job) {
  const GridShape shape = as_grid(grid);
  const Options options{dimensions, kSandwiched};
  Pairing pairing(std::move(values), std::move(keep), superlevel);
  pairing.sandwich =
      run(job, [&](Team& team) { return sandwich(shape, pairing.field, team, options); });
  return pairing;
}

Pairing pair_mesh(const std::vector<py::array>& cells, MeshMemo& memo, py::array values, Keep keep,
                  bool superlevel, unsigned dimensions, const py::object& job) {
  const std::vector<Simplices> blocks = as_simplices(cells);
  Pairing pairing(std::move(values), std::move(keep), superlevel);
  HeldMemo held(memo);
  pairing.sandwich = run(job, [&](Team& team) {
    return sandwich(blocks, pairing.field, team, {dimensions}, &held.memo);
  });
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
                 const py::dict& geometry, const py::object& job) {
  const HeldMetric held(geometry, pairing.field.size);
  const auto wanted = view(classes);
  Cycles found = run(job, [&](Team& team) {
    return pairing.sandwich->cycles(wanted, held.metric, tighten, team);
  });
  return py::make_tuple(
      adopt<std::int64_t>(std::move(found.offsets)), adopt<std::int64_t>(std::move(found.edges)),
      adopt<double>(std::move(found.lengths)), adopt<double>(std::move(found.shortest_edges)));
}

py::tuple skeleton(const Pairing& pairing, const std::array<Array<std::int64_t>, 4>& wanted,
                   const py::dict& geometry, const py::object& job) {
  const HeldMetric held(geometry, pairing.field.size);
  const SkeletonRequest request{view(wanted[0]), view(wanted[1]), view(wanted[2]), view(wanted[3])};
  Skeleton found =
      run(job, [&](Team& team) { return pairing.sandwich->skeleton(request, held.metric, team); });
  return py::make_tuple(
      adopt<std::int64_t>(std::move(found.offsets)), adopt<std::int64_t>(std::move(found.vertices)),
      adopt<double>(std::move(found.lengths)), adopt<double>(std::move(found.shortest_edges)));
}

}  // namespace

void bind_pairing(py::module_& module) {
  module.attr("MAX_VERTICES") = kMaxVertices;
  // A copy starts empty.
  py::class_<MeshMemo>(module, "Memo", py::module_local())
      .def(py::init())
      .def("__reduce__",
           [](py::handle self) { return py::make_tuple(py::type::of(self), py::tuple()); });
  py::class_<Pairing>(module, "Pairing", py::module_local())
      .def_property_readonly("nan_count", [](const Pairing& p) { return p.sandwich->nan_count(); })
      .def_property_readonly("dimension", [](const Pairing& p) { return p.sandwich->dimension(); })
      .def("pairs", pairs)
      .def("cycles", cycles)
      .def("skeleton", skeleton);
  module.def("pair_grid", pair_grid<true>);
  module.def("pair_grid_without_sandwich", pair_grid<false>);
  module.def("pair_mesh", pair_mesh);
}

}  // namespace morse_sandwich::bindings
