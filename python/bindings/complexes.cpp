// These bindings build simplicial complexes from cells and from point clouds.
#include <pybind11/stl.h>

#include "inputs.hpp"
#include "job.hpp"
#include "morse_sandwich/conformity.hpp"
#include "morse_sandwich/rips.hpp"
#include "morse_sandwich/subdivide.hpp"

namespace morse_sandwich::bindings {
namespace {

template <class Element, auto kFunction>
py::array on_cells(const Array<std::int64_t>& ids, const Array<std::int64_t>& starts,
                   const Array<std::int64_t>& stops, const Array<std::int32_t>& shape_of_cell,
                   const std::vector<CellShape>& shapes, const Array<double>& points,
                   const py::object& job) {
  const CellList cells{view(ids), view(starts), view(stops), view(shape_of_cell)};
  const auto positions = view(points);
  return adopt<Element>(
      run(job, [&](Team& team) { return kFunction(cells, shapes, positions, team); }));
}

std::optional<HeldCuts> cut(const py::array& ids, const py::array& offsets,
                            const Array<std::uint8_t>& types,
                            const Array<std::int32_t>& shape_of_kind,
                            const std::vector<CellShape>& shapes, const Keep& keep,
                            const py::array& points, const py::object& job) {
  const SmallCells cells{as_integers(ids), as_integers(offsets), view(types), view(shape_of_kind),
                         as_flags(keep)};
  const Field coordinates = as_field(points);
  auto found = run(job, [&](Team& team) { return cut_cells(cells, shapes, coordinates, team); });
  if (!found) return std::nullopt;
  return HeldCuts{offsets, std::move(*found)};
}

/// The same cuts with offsets of their own.
HeldCuts copy_of(const HeldCuts& held) {
  HeldCuts copy{held.offsets.attr("copy")(), held.cells};
  copy.cells.offsets = as_integers(copy.offsets);
  return copy;
}

py::array rows(const Cells& cells, const Keep& is_wanted, const py::object& job) {
  const std::vector<Simplices> mesh = as_simplices(cells);
  const auto flags = as_flags(is_wanted);
  return adopt<Vertex>(run(job, [&](Team& team) {
    return rows_of(mesh, is_wanted ? flags.size() : kMaxVertices, flags, team);
  }));
}

/// The ids, offsets, values, flags and vertices of CellValues.
using HeldCellValues = std::tuple<py::array, py::array, Array<double>, Keep, Array<Vertex>>;

py::array means(const std::vector<HeldCellValues>& held, std::size_t vertices,
                const py::object& job) {
  std::vector<CellValues> lists;
  for (const auto& [ids, offsets, values, keep, vertex_of_id] : held)
    lists.push_back(
        {as_integers(ids), as_integers(offsets), view(values), as_flags(keep), view(vertex_of_id)});
  return adopt<double>(
      run(job, [&](Team& team) { return means_at_vertices(lists, vertices, team); }));
}

struct HeldBoundary {
  HeldBoundary(const Cells& cells, const py::array& points, const MeshMemo& memo,
               const py::object& job) {
    const Field coordinates = as_field(points);
    const std::vector<Simplices> mesh = as_simplices(cells);
    const std::shared_ptr<const Links> links = memo.links;
    boundary = run(job, [&](Team& team) {
      return std::make_unique<MeshBoundary>(mesh, coordinates, team, links.get());
    });
  }

  py::array vertices() const { return adopt<Vertex>(boundary->vertices()); }
  py::array facets() const {
    return adopt<Vertex>(Buffer<Vertex>(boundary->facets())).attr("reshape")(-1, boundary->width());
  }
  py::array vertices_at(const Array<double>& rows, const Array<Vertex>& like,
                        const py::object& job) const {
    const std::span places(reinterpret_cast<const Metric::Point*>(rows.data()),
                           std::size_t(rows.size()) / 3);
    const auto vertices = view(like);
    return adopt<std::int64_t>(
        run(job, [&](Team& team) { return boundary->vertices_at(places, vertices, team); }));
  }
  py::array hanging_vertices(const py::object& job) const {
    return adopt<std::int64_t>(
        run(job, [&](Team& team) { return boundary->hanging_vertices(team); }));
  }
  bool touches_itself(const py::object& job) const {
    return run(job, [&](Team& team) { return boundary->touches_itself(team); });
  }

  std::unique_ptr<MeshBoundary> boundary;
};

py::object rips_complex(const Array<double>& rows, bool is_distance_matrix, double diameter,
                        std::size_t limit, const py::object& job) {
  const Cloud cloud{view(rows), std::size_t(rows.shape(0)), is_distance_matrix};
  auto complex = run(job, [&](Team& team) { return rips(cloud, diameter, limit, team); });
  if (!complex) return py::none();
  return py::make_tuple(adopt<std::int32_t>(std::move(complex->triangles)),
                        adopt<std::int32_t>(std::move(complex->edges)),
                        adopt<std::int32_t>(std::move(complex->vertices)).reshape({-1, 1}),
                        adopt<double>(std::move(complex->field)),
                        adopt<Vertex>(std::move(complex->graph)));
}

py::array thin(const Array<Vertex>& graph, py::array values, Keep keep, bool superlevel,
               const py::object& job) {
  const HeldField held(std::move(values), std::move(keep), superlevel);
  const std::span edges(reinterpret_cast<const std::array<Vertex, 2>*>(graph.data()),
                        std::size_t(graph.size()) / 2);
  return adopt<Vertex>(
      run(job, [&](Team& team) { return needed_triangles(edges, held.field, team); }));
}

}  // namespace

void bind_complexes(py::module_& module) {
  using Kind = CellShape::Kind;
  py::class_<CellShape>(module, "CellShape", py::module_local())
      .def_static("strip", [](std::size_t width) { return CellShape{Kind::strip, width, {}}; })
      .def_static("polygon", [] { return CellShape{Kind::polygon, 0, {}}; })
      .def_static("polyhedron", [] { return CellShape{Kind::polyhedron, 0, {}}; })
      .def_static("pieces", [](std::vector<CellShape::Piece> of) {
        return CellShape{Kind::pieces, 0, std::move(of)};
      });
  module.def("subdivide", on_cells<Vertex, subdivide>);
  py::class_<HeldCuts>(module, "Cuts", py::module_local())
      .def("__len__", [](const HeldCuts& held) { return held.cells.simplices_before.back(); })
      .def("copy", copy_of);
  module.def("cut_cells", cut);
  module.def("rows_of", rows);
  module.def("means_at_vertices", means);
  module.def("vertices_in_use", [](const Cells& cells, std::size_t count, const py::object& job) {
    const std::vector<Simplices> mesh = as_simplices(cells);
    return adopt<bool>(run(job, [&](Team& team) { return vertices_in_use(mesh, count, team); }));
  });
  module.def("concave_corners", on_cells<double, concave_corners>);
  py::class_<HeldBoundary>(module, "MeshBoundary", py::module_local())
      .def(py::init<const Cells&, const py::array&, const MeshMemo&, const py::object&>())
      .def("vertices", &HeldBoundary::vertices)
      .def("facets", &HeldBoundary::facets)
      .def("vertices_at", &HeldBoundary::vertices_at)
      .def("touches_itself", &HeldBoundary::touches_itself)
      .def("hanging_vertices", &HeldBoundary::hanging_vertices);
  module.def("rips", rips_complex);
  module.def("needed_triangles", thin);
}

}  // namespace morse_sandwich::bindings
