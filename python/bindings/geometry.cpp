// These bindings smooth lines and compute the signed distance. Both need positions, but no pairs.
#include <pybind11/stl.h>

#include "arrays.hpp"
#include "job.hpp"
#include "morse_sandwich/signed_distance.hpp"
#include "morse_sandwich/smoothing.hpp"

namespace morse_sandwich::bindings {
namespace {

py::array smooth_lines(const Array<std::int64_t>& offsets, const Array<std::int64_t>& rounds,
                       const Array<double>& points, const Array<double>& pull,
                       const Array<double>& reach, const py::object& job) {
  const Lines lines{view(offsets), view(rounds), view(points), view(pull), view(reach)};
  return adopt<double>(run(job, [&](Team& team) { return smoothed(lines, team); }));
}

py::array distance_to_other_kind(const Array<bool>& solid,
                                 const std::array<Array<double>, 3>& ticks,
                                 const std::array<double, 3>& units,
                                 const std::array<double, 3>& periods, const py::object& job) {
  std::array<RuledAxis, 3> axes;
  for (std::size_t i = 0; i < 3; ++i) axes[i] = {view(ticks[i]), units[i], periods[i]};
  const std::span flags(reinterpret_cast<const std::uint8_t*>(solid.data()),
                        std::size_t(solid.size()));
  return adopt<double>(run(job, [&](Team& team) { return signed_distance(flags, axes, team); }));
}

}  // namespace

void bind_geometry(py::module_& module) {
  module.def("smooth_lines", smooth_lines);
  module.def("signed_distance", distance_to_other_kind);
}

}  // namespace morse_sandwich::bindings
