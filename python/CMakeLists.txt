set(MORSE_SANDWICH_PYTHON_HEADERS "" CACHE PATH "Build for the Python of these headers, without running it")
set(MORSE_SANDWICH_PYTHON_LIBRARY "" CACHE FILEPATH "On Windows, the import library of that Python")
set(MORSE_SANDWICH_PYTHON_SUFFIX ".so" CACHE STRING "The extension suffix of that Python")

set(sources bindings/basins.cpp bindings/blocks.cpp bindings/columns.cpp bindings/complexes.cpp bindings/distance.cpp
  bindings/features.cpp bindings/geometry.cpp bindings/module.cpp bindings/pairing.cpp bindings/stacks.cpp)
if(MORSE_SANDWICH_PYTHON_HEADERS)
  # ParaView's Python is embedded, so FindPython has no interpreter to ask.
  add_library(_core MODULE ${sources})
  # A generator expression keeps Visual Studio and Xcode from adding a folder per configuration.
  set_target_properties(_core PROPERTIES PREFIX "" SUFFIX "${MORSE_SANDWICH_PYTHON_SUFFIX}"
    LIBRARY_OUTPUT_DIRECTORY "$<1:${CMAKE_CURRENT_BINARY_DIR}>")
  target_link_libraries(_core PRIVATE ${MORSE_SANDWICH_PYTHON_LIBRARY})
  target_include_directories(_core SYSTEM PRIVATE "${MORSE_SANDWICH_PYTHON_HEADERS}")
  target_link_options(_core PRIVATE "$<$<PLATFORM_ID:Darwin>:LINKER:-undefined,dynamic_lookup>")
else()
  find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
  Python_add_library(_core MODULE WITH_SOABI ${sources})
  execute_process(COMMAND "${Python_EXECUTABLE}" -m pybind11 --cmakedir
    OUTPUT_VARIABLE pip_pybind11 OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()

set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 CONFIG REQUIRED HINTS "${pip_pybind11}")
target_link_libraries(_core PRIVATE morse_sandwich::core pybind11::headers)
# As one file, the bindings instantiate pybind11 once, which is most of what they take to compile.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 CXX_VISIBILITY_PRESET hidden)
morse_sandwich_warnings(_core)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # ParaView has a C++ runtime of its own, which must not be mixed with one that is linked in here.
  target_link_options(_core PRIVATE "-Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/bindings/exports.map")
endif()

set(root "${PROJECT_SOURCE_DIR}")
set(no_caches PATTERN __pycache__ EXCLUDE)
if(SKBUILD)
  install(TARGETS _core DESTINATION morse_sandwich)
endif()
if(SKBUILD AND NOT SKBUILD_STATE STREQUAL editable)
  # What `plugin install` needs to set up a ParaView, even one with another Python.
  set(kit morse_sandwich/_source)
  install(FILES "${root}/CMakeLists.txt" DESTINATION ${kit})
  install(DIRECTORY "${root}/core" "${root}/plugin" "${root}/xml" DESTINATION ${kit} ${no_caches})
  install(FILES CMakeLists.txt DESTINATION ${kit}/python)
  install(DIRECTORY bindings DESTINATION ${kit}/python)
elseif(NOT SKBUILD)
  # The plugin folder, as `plugin install` lays it out.
  install(DIRECTORY "${root}/plugin/" "${root}/xml/" DESTINATION MorseSandwich ${no_caches})
  install(DIRECTORY morse_sandwich DESTINATION MorseSandwich/python ${no_caches})
  install(TARGETS _core DESTINATION MorseSandwich/python/morse_sandwich)
endif()
