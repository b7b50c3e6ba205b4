// This helper runs the core with the GIL released.
#pragma once

#include <pybind11/pybind11.h>

#include "morse_sandwich/team.hpp"

namespace morse_sandwich::bindings {

/// Calls `work(team)`. `job` has `threads`, `crew` and `report(stage)`; Ctrl-C or an exception from
/// `report` cancels the work.
template <class Work>
auto run(const pybind11::object& job, Work&& work) {
  const auto report = [&job](const char* stage) {
    const pybind11::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
    job.attr("report")(stage);
  };
  Team team(job.attr("threads").cast<unsigned>(), report,
            job.attr("crew").cast<std::shared_ptr<Crew>>());
  const pybind11::gil_scoped_release released;
  return work(team);
}

}  // namespace morse_sandwich::bindings
