find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

pybind11_add_module(_core NO_EXTRAS bindings/module.cpp bindings/pairing.cpp bindings/complexes.cpp)
target_link_libraries(_core PRIVATE morse_sandwich::core)

install(TARGETS _core DESTINATION morse_sandwich)
install(DIRECTORY ../xml/ DESTINATION morse_sandwich/_paraview/xml)
