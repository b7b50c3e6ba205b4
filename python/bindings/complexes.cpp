// Building simplicial complexes.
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

struct HeldBoundary {
  HeldBoundary(const std::vector<py::array>& cells, Array<double> points_, const py::object& job)
      : points(std::move(points_)) {
    metric.points = view(points);
    const std::vector<Simplices> mesh = as_simplices(cells);
    boundary =
        run(job, [&](Team& team) { return std::make_unique<MeshBoundary>(mesh, metric, team); });
  }

  py::array vertices() const { return adopt<Vertex>(Buffer<Vertex>(boundary->vertices())); }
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

  Array<double> points;
  Metric metric;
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
  module.def("concave_corners", on_cells<double, concave_corners>);
  py::class_<HeldBoundary>(module, "MeshBoundary", py::module_local())
      .def(py::init<const std::vector<py::array>&, Array<double>, const py::object&>())
      .def("vertices", &HeldBoundary::vertices)
      .def("facets", &HeldBoundary::facets)
      .def("vertices_at", &HeldBoundary::vertices_at)
      .def("hanging_vertices", &HeldBoundary::hanging_vertices);
  module.def("rips", rips_complex);
  module.def("needed_triangles", thin);
}

}  // namespace morse_sandwich::bindings
