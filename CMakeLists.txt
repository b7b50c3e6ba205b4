cmake_minimum_required(VERSION 3.20)
project(morse_sandwich LANGUAGES CXX)

option(MORSE_SANDWICH_PYTHON "Build the Python module and the ParaView plugin" ON)
option(MORSE_SANDWICH_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion)
if(MORSE_SANDWICH_WERROR)
  add_compile_options(-Werror)
endif()

add_subdirectory(core)
if(MORSE_SANDWICH_PYTHON)
  add_subdirectory(python)
endif()
