// These bindings give pairs, cycles, membranes and skeletons.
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
                  unsigned dimensions, bool expects_cycles, const py::object& job) {
  const GridShape shape = as_grid(grid);
  const Options options{dimensions, kSandwiched, expects_cycles};
  Pairing pairing(std::move(values), std::move(keep), superlevel);
  pairing.sandwich =
      run(job, [&](Team& team) { return sandwich(shape, pairing.field, team, options); });
  return pairing;
}

Pairing pair_mesh(const Cells& cells, MeshMemo& memo, py::array values, Keep keep, bool superlevel,
                  unsigned dimensions, const py::object& job) {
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

py::tuple cycles(const Pairing& pairing, const Array<std::int64_t>& classes, CycleKind kind,
                 const py::array& levels, bool is_part, const py::dict& geometry,
                 const py::object& job) {
  const HeldMetric held(geometry, pairing.field.size);
  if (value_type(levels) != pairing.field.type || levels.size() != classes.size())
    throw py::value_error("each class needs a level of the field's type");
  const CycleRequest request{view(classes), kind, levels.data(), is_part};
  Cycles found =
      run(job, [&](Team& team) { return pairing.sandwich->cycles(request, held.metric, team); });
  return py::make_tuple(
      adopt<std::int64_t>(std::move(found.offsets)), adopt<std::int64_t>(std::move(found.edges)),
      adopt<double>(std::move(found.lengths)), adopt<double>(std::move(found.shortest_edges)));
}

py::tuple membranes(const Pairing& pairing, const std::array<Array<std::int64_t>, 3>& cycles,
                    const Array<double>& shifts, const Cells& cells, const py::dict& geometry,
                    std::size_t memory, const py::object& job) {
  const HeldMetric held(geometry, pairing.field.size);
  const std::vector<Simplices> mesh = as_simplices(cells);
  const MembraneRequest request{
      view(cycles[0]), view(cycles[1]), view(cycles[2]), view(shifts), mesh, memory};
  Membranes found =
      run(job, [&](Team& team) { return pairing.sandwich->membranes(request, held.metric, team); });
  return py::make_tuple(
      adopt<double>(std::move(found.areas)), adopt<std::int64_t>(std::move(found.face_offsets)),
      adopt<std::int64_t>(std::move(found.corners)).attr("reshape")(-1, found.width),
      adopt<std::int64_t>(std::move(found.vertex_offsets)),
      adopt<std::int64_t>(std::move(found.vertices)), adopt<double>(std::move(found.shifts)));
}

py::tuple skeleton(const Pairing& pairing, const std::array<Array<std::int64_t>, 4>& wanted,
                   const py::dict& geometry, const py::object& job) {
  const HeldMetric held(geometry, pairing.field.size);
  const SkeletonRequest request{view(wanted[0]), view(wanted[1]), view(wanted[2]), view(wanted[3])};
  Skeleton found =
      run(job, [&](Team& team) { return pairing.sandwich->skeleton(request, held.metric, team); });
  return py::make_tuple(
      adopt<std::int64_t>(std::move(found.offsets)), adopt<std::int64_t>(std::move(found.vertices)),
      adopt<double>(std::move(found.lengths)), adopt<double>(std::move(found.shortest_edges)),
      adopt<std::int64_t>(std::move(found.merges)));
}

}  // namespace

void bind_pairing(py::module_& module) {
  module.attr("MAX_VERTICES") = kMaxVertices;
  py::enum_<CycleKind>(module, "CycleKind", py::module_local())
      .value("RAW", CycleKind::raw)
      .value("SHORT", CycleKind::tight)
      .value("RING", CycleKind::ring);
  // A copy starts empty.
  py::class_<MeshMemo>(module, "Memo", py::module_local(), py::dynamic_attr())
      .def(py::init())
      .def("__reduce__",
           [](py::handle self) { return py::make_tuple(py::type::of(self), py::tuple()); });
  py::class_<Pairing>(module, "Pairing", py::module_local())
      .def_property_readonly("nan_count", [](const Pairing& p) { return p.sandwich->nan_count(); })
      .def_property_readonly("dimension", [](const Pairing& p) { return p.sandwich->dimension(); })
      .def_property_readonly("was_paired_in_reverse",
                             [](const Pairing& p) { return p.sandwich->was_paired_in_reverse(); })
      .def("pairs", pairs)
      .def("cycles", cycles)
      .def("membranes", membranes)
      .def("skeleton", skeleton);
  module.def("pair_grid", pair_grid<true>);
  module.def("pair_grid_without_sandwich", pair_grid<false>);
  module.def("pair_mesh", pair_mesh);
}

}  // namespace morse_sandwich::bindings
