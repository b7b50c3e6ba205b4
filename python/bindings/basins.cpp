// These bindings measure labelled basins.
#include "morse_sandwich/basins.hpp"

#include "inputs.hpp"
#include "job.hpp"

namespace morse_sandwich::bindings {
namespace {

/// `weights` has one array with an entry for each vertex, or one for each of the three axes.
py::array sums(const Array<std::int32_t>& labels, std::size_t basins, const py::array& values,
               const std::vector<Array<double>>& weights, const py::dict& geometry,
               const py::object& job) {
  const Field field = as_field(values);
  const HeldMetric held(geometry, field.size);
  Weights given;
  bool fits = std::size_t(labels.size()) == field.size;
  if (weights.size() == 1) fits &= (given.by_vertex = view(weights[0])).size() == field.size;
  for (std::size_t i = 0; weights.size() != 1 && i < 3; ++i)
    fits &= (given.by_axis[i] = view(weights.at(i))).size() == held.metric.axes[i].size() &&
            !held.metric.axes[i].empty();
  if (!fits) throw py::value_error("the labels and the weights must match the field");
  const auto of = view(labels);
  const auto found =
      run(job, [&](Team& team) { return sum_basins(of, basins, field, given, held.metric, team); });
  return adopt<double>(Buffer<BasinSums>(found.begin(), found.end()));
}

py::array weights_of(const Cells& cells, const Array<std::int32_t>& labels,
                     const py::dict& geometry, const py::object& job) {
  const std::vector<Simplices> mesh = as_simplices(cells);
  const auto of = view(labels);
  const HeldMetric held(geometry, of.size());
  return adopt<double>(
      run(job, [&](Team& team) { return vertex_weights(mesh, of, held.metric, team); }));
}

py::array distinct(const Cells& cells, std::size_t vertices, const py::object& job) {
  const std::vector<Simplices> mesh = as_simplices(cells);
  auto found = run(job, [&](Team& team) { return distinct_simplices(mesh, vertices, team); });
  return adopt<Vertex>(std::move(found.ids))
      .attr("reshape")(-1, std::max<std::size_t>(found.corners, 1));
}

py::array boundary(const Cells& cells, std::size_t vertices, const py::object& job) {
  const std::vector<Simplices> mesh = as_simplices(cells);
  return adopt<bool>(run(job, [&](Team& team) { return boundary_vertices(mesh, vertices, team); }));
}

std::vector<Pass> as_passes(const Array<std::int64_t>& rows) {
  const auto all = view(rows);
  std::vector<Pass> found;
  for (std::size_t i = 0; i + 2 < all.size(); i += 3)
    found.push_back({all[i], all[i + 1], all[i + 2]});
  return found;
}

/// A curvilinear grid needs no `widths`.
py::array grid_walls(const py::object& shape, const std::vector<Array<double>>& widths,
                     double end_share, const Array<std::int32_t>& labels,
                     const Array<std::int64_t>& rows, const py::dict& geometry,
                     const py::object& job) {
  const GridShape grid = as_grid(shape);
  const auto of = view(labels);
  const HeldMetric held(geometry, of.size());
  Weights given;
  bool fits = grid.size[0] * grid.size[1] * grid.size[2] == of.size();
  for (std::size_t i = 0; held.metric.points.empty() && i < 3; ++i)
    fits &= (given.by_axis[i] = view(widths.at(i))).size() == grid.size[i];
  if (!fits) throw py::value_error("the labels and the widths must match the grid");
  const std::vector<Pass> between = as_passes(rows);
  return adopt<double>(run(job, [&](Team& team) {
    return wall_areas(grid, given, end_share, of, between, held.metric, team);
  }));
}

py::array mesh_walls(const Cells& cells, const Array<std::int32_t>& labels,
                     const Array<std::int64_t>& rows, const py::dict& geometry,
                     const py::object& job) {
  const std::vector<Simplices> mesh = as_simplices(cells);
  const auto of = view(labels);
  const HeldMetric held(geometry, of.size());
  const std::vector<Pass> between = as_passes(rows);
  return adopt<double>(
      run(job, [&](Team& team) { return wall_areas(mesh, of, between, held.metric, team); }));
}

template <class Domain>
py::array passes(const Domain& domain, const py::array& values, bool superlevel,
                 const Array<std::int32_t>& labels, const py::object& job) {
  const Field field = as_field(values, superlevel);
  const auto of = view(labels);
  return adopt<std::int64_t>(
      run(job, [&](Team& team) { return lowest_passes(domain, field, of, team); }));
}

}  // namespace

void bind_basins(py::module_& module) {
  module.def("sum_basins", sums);
  module.def("vertex_weights", weights_of);
  module.def("distinct_simplices", distinct);
  module.def("boundary_vertices", boundary);
  module.def("grid_wall_areas", grid_walls);
  module.def("mesh_wall_areas", mesh_walls);
  module.def("grid_passes", [](const py::object& grid, const py::array& values, bool superlevel,
                               const Array<std::int32_t>& labels, const py::object& job) {
    return passes(as_grid(grid), values, superlevel, labels, job);
  });
  module.def("mesh_passes", [](const Cells& cells, const py::array& values, bool superlevel,
                               const Array<std::int32_t>& labels, const py::object& job) {
    return passes(as_simplices(cells), values, superlevel, labels, job);
  });
}

}  // namespace morse_sandwich::bindings
