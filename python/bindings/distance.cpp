// These bindings give the distance between the dots of two diagrams.
#include "morse_sandwich/distance.hpp"

#include "arrays.hpp"
#include "job.hpp"

namespace morse_sandwich::bindings {
namespace {

std::vector<Dot> as_dots(const Array<double>& rows) {
  std::vector<Dot> dots;
  const auto ends = view(rows);
  for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
    if (!(ends[i] <= ends[i + 1] && std::isfinite(2 * ends[i]) && std::isfinite(2 * ends[i + 1])))
      throw py::value_error("a dot must be finite, and above the diagonal");
    dots.push_back({ends[i], ends[i + 1]});
  }
  return dots;
}

}  // namespace

void bind_distance(py::module_& module) {
  module.def("distance", [](const Array<double>& first, const Array<double>& second, double p,
                            const py::object& job) {
    const std::vector<Dot> a = as_dots(first), b = as_dots(second);
    return run(job, [&](Team& team) {
      return std::isinf(p) ? bottleneck_distance(a, b, team) : wasserstein_distance(a, b, p, team);
    });
  });
  module.def("match", [](const Array<double>& first, const Array<double>& second, double p,
                         const py::object& job) {
    const std::vector<Dot> a = as_dots(first), b = as_dots(second);
    const Partners found = run(job, [&](Team& team) {
      return std::isinf(p) ? bottleneck_matching(a, b, team) : wasserstein_matching(a, b, p, team);
    });
    return adopt<std::int64_t>(Buffer<std::int64_t>(found.begin(), found.end()));
  });
}

}  // namespace morse_sandwich::bindings
