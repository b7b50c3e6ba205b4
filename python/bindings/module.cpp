// This is the private module morse_sandwich._core. The Python package checks the user's input and
// explains any errors. The checks here only keep memory safe.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <utility>

#include "morse_sandwich/team.hpp"

namespace morse_sandwich::bindings {

void bind_pairing(pybind11::module_& module);
void bind_stacks(pybind11::module_& module);
void bind_blocks(pybind11::module_& module);
void bind_features(pybind11::module_& module);
void bind_basins(pybind11::module_& module);
void bind_columns(pybind11::module_& module);
void bind_complexes(pybind11::module_& module);
void bind_distance(pybind11::module_& module);
void bind_geometry(pybind11::module_& module);

PYBIND11_MODULE(_core, module) {
  pybind11::class_<Crew, std::shared_ptr<Crew>>(module, "Crew", pybind11::module_local())
      .def(pybind11::init());
  module.def("swap_modelled_gain",
             [](std::optional<double> gain) { return std::exchange(Team::modelled_gain, gain); });
  bind_pairing(module);
  bind_stacks(module);
  bind_blocks(module);
  bind_features(module);
  bind_basins(module);
  bind_columns(module);
  bind_complexes(module);
  bind_distance(module);
  bind_geometry(module);
}

}  // namespace morse_sandwich::bindings
