cmake_minimum_required(VERSION 3.20)
project(morse_sandwich LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(NOT DEFINED CMAKE_MSVC_RUNTIME_LIBRARY)
  # Linked in, as the copy that ParaView ships may be older than the compiler.
  set(CMAKE_MSVC_RUNTIME_LIBRARY "MultiThreaded$<$<CONFIG:Debug>:Debug>")
endif()

option(MORSE_SANDWICH_PYTHON "Build the Python module and the ParaView plugin" ON)

add_subdirectory(core)
if(MORSE_SANDWICH_PYTHON)
  add_subdirectory(python)
endif()
