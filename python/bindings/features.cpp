// These bindings give merge trees, and the basins, simplified fields and regions that come from
// them.
#include "inputs.hpp"
#include "job.hpp"
#include "morse_sandwich/merge_tree.hpp"
#include "morse_sandwich/surfaces.hpp"

namespace morse_sandwich::bindings {
namespace {

using Ids = Array<std::int64_t>;
using Size = std::array<std::size_t, 3>;

struct Tree : HeldField {
  using HeldField::HeldField;
  MergeTree tree;
};

template <class Domain, class... Memo>
Tree grow(const Domain& domain, py::array values, Keep keep, bool superlevel,
          const std::optional<py::dict>& steepest, bool shares_plateaus, const py::object& job,
          Memo*... memo) {
  Tree held(std::move(values), std::move(keep), superlevel);
  const HeldMetric metric(steepest.value_or(py::dict()), held.field.size);
  held.tree = run(job, [&](Team& team) {
    return merge_tree(domain, held.field, {steepest ? &metric.metric : nullptr, shares_plateaus},
                      team, memo...);
  });
  return held;
}

/// The birth and death vertices, and whether each class is finite.
py::tuple classes(const Tree& held) {
  const MergeTree& tree = held.tree;
  Buffer<std::int64_t> births(tree.minima.begin(), tree.minima.end()), deaths(births.size());
  Buffer<std::uint8_t> is_finite(births.size());
  for (std::size_t i = 0; i < births.size(); ++i) {
    is_finite[i] = tree.deaths[i] != kNone;
    deaths[i] = is_finite[i] ? tree.deaths[i] : tree.last;
  }
  return py::make_tuple(adopt<std::int64_t>(std::move(births)),
                        adopt<std::int64_t>(std::move(deaths)), adopt<bool>(std::move(is_finite)));
}

py::array basins(const Tree& held, const Ids& vertices) {
  Buffer<std::int64_t> ordinals;
  for (const std::int64_t v : view(vertices)) {
    if (std::size_t(v) >= held.field.size) throw py::index_error("a vertex is out of range");
    ordinals.push_back(held.tree.basin(std::size_t(v)));
  }
  return adopt<std::int64_t>(std::move(ordinals));
}

/// A negative id stands for no limit.
Vertex as_limit(const Tree& held, std::int64_t id) {
  if (id >= std::int64_t(held.field.size)) throw py::index_error("a vertex is out of range");
  return id < 0 ? kNone : Vertex(id);
}

py::array segment_tree(const Tree& held, const Ids& markers, std::int64_t id,
                       const py::object& job) {
  const auto marked = view(markers);
  const Vertex limit = as_limit(held, id);
  return adopt<std::int32_t>(
      run(job, [&](Team& team) { return segment(held.tree, marked, team, limit); }));
}

py::array simplify_trees(const Tree* pits, const Ids& pit_markers, const Tree* peaks,
                         const Ids& peak_markers, const py::object& job) {
  const Tree* const any = pits ? pits : peaks;
  if (!any || (peaks && !peaks->values.is(any->values)))
    throw py::value_error("the trees must be of one field");
  Buffer<std::uint8_t> bytes(std::size_t(any->values.nbytes()));
  const auto low = view(pit_markers), high = view(peak_markers);
  run(job, [&](Team& team) {
    simplify(pits ? &pits->tree : nullptr, low, peaks ? &peaks->tree : nullptr, high, bytes.data(),
             team);
  });
  return adopt<std::uint8_t>(std::move(bytes)).attr("view")(any->values.dtype());
}

py::tuple nest_in(const Tree& held, const Ids& vertices, const Ids& levels, const py::object& job) {
  const auto inside = view(vertices), before = view(levels);
  Nest found = run(job, [&](Team& team) { return nest(held.tree, inside, before, team); });
  const char* const type = found.label_type == ValueType::u8 ? "u1" : "u4";
  return py::make_tuple(adopt<std::uint8_t>(std::move(found.labels)).attr("view")(type),
                        adopt<std::int64_t>(std::move(found.stops)),
                        adopt<std::int64_t>(std::move(found.regions)),
                        adopt<std::int64_t>(std::move(found.eldest)));
}

py::tuple branches_of(const Tree& held, const Ids& markers, std::int64_t id,
                      const py::object& job) {
  const auto marked = view(markers);
  const Vertex limit = as_limit(held, id);
  Branches found = run(job, [&](Team& team) { return branches(held.tree, marked, team, limit); });
  return py::make_tuple(
      adopt<std::int64_t>(std::move(found.sources)), adopt<std::int64_t>(std::move(found.parents)),
      adopt<std::int64_t>(std::move(found.sizes)), adopt<std::int64_t>(std::move(found.roots)),
      adopt<std::int32_t>(std::move(found.labels)));
}

/// In the grid of `size`, or else in `cells`.
py::tuple region_surfaces(const std::optional<Size>& size, const Cells& cells,
                          const py::dict& geometry, py::array values, Keep keep,
                          const py::array& labels, const Ids& stops, const Ids& wanted,
                          const Array<double>& levels, const py::object& job) {
  const HeldField held(std::move(values), std::move(keep), false);
  const HeldMetric place(geometry, held.field.size);
  const Regions regions{as_field(labels), view(stops), view(wanted), view(levels)};
  const std::vector<Simplices> mesh = as_simplices(cells);
  Surfaces found = run(job, [&](Team& team) {
    if (!size) return surfaces(mesh, held.field, regions, place.metric, team);
    return surfaces(GridShape{*size}, held.field, regions, place.metric, place.origin, team);
  });
  return py::make_tuple(
      adopt<double>(std::move(found.points)),
      adopt<std::int32_t>(std::move(found.corners)).attr("reshape")(-1, found.width),
      adopt<std::int64_t>(std::move(found.offsets)), adopt<double>(std::move(found.measures)));
}

}  // namespace

void bind_features(py::module_& module) {
  py::class_<Tree>(module, "Tree", py::module_local())
      .def_property_readonly("nan_count", [](const Tree& held) { return held.tree.nan_count; })
      .def_property_readonly("dimension", [](const Tree& held) { return held.tree.dimension; })
      .def("classes", classes)
      .def("basins", basins)
      .def("segment", segment_tree)
      .def("branches", branches_of)
      .def("nest", nest_in);
  module.def("grid_tree",
             [](const py::object& grid, py::array values, Keep keep, bool superlevel,
                const std::optional<py::dict>& steepest, bool shares, const py::object& job) {
               return grow(as_grid(grid), std::move(values), std::move(keep), superlevel, steepest,
                           shares, job);
             });
  module.def("mesh_tree",
             [](const Cells& cells, MeshMemo& memo, py::array values, Keep keep, bool superlevel,
                const std::optional<py::dict>& steepest, bool shares, const py::object& job) {
               HeldMemo held(memo);
               return grow(as_simplices(cells), std::move(values), std::move(keep), superlevel,
                           steepest, shares, job, &held.memo);
             });
  module.def("simplify", simplify_trees);
  module.def("surfaces", region_surfaces);
  module.def("singular_vertices",
             [](const Cells& cells, std::size_t vertices, const py::object& job) {
               const std::vector<Simplices> mesh = as_simplices(cells);
               return adopt<bool>(
                   run(job, [&](Team& team) { return singular_vertices(mesh, vertices, team); }));
             });
}

}  // namespace morse_sandwich::bindings
