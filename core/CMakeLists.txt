# This folder builds alone too, and gives the target morse_sandwich::core.
cmake_minimum_required(VERSION 3.20)
project(morse_sandwich_core LANGUAGES CXX)

option(MORSE_SANDWICH_WERROR "Treat compiler warnings as errors" OFF)
option(MORSE_SANDWICH_TESTS "Build the core's property tests" OFF)
option(MORSE_SANDWICH_PORTABLE "Use standard C++ in place of every extension" OFF)

function(morse_sandwich_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 /permissive- /utf-8 /bigobj)
  else()
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
      $<$<BOOL:${MORSE_SANDWICH_WERROR}>:-Werror>
      # Hot loops join tests with & so as to have no branch.
      $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-bitwise-instead-of-logical>)
  endif()
endfunction()

find_package(Threads REQUIRED)

add_library(morse_sandwich_core STATIC
  src/blocks/cut_table.cpp
  src/blocks/merge.cpp
  src/blocks/reduce.cpp
  src/blocks/reduce_piece.cpp
  src/blocks/retirement.cpp
  src/cubical/cube_table.cpp
  src/cubical/cubical.cpp
  src/cycles/loops.cpp
  src/cycles/smoothing.cpp
  src/distance/bottleneck.cpp
  src/distance/wasserstein.cpp
  src/features/background.cpp
  src/features/basins.cpp
  src/features/branches.cpp
  src/features/flood.cpp
  src/features/grid_surfaces.cpp
  src/features/measures.cpp
  src/features/mesh_surfaces.cpp
  src/features/nest.cpp
  src/features/passes.cpp
  src/features/wall_areas.cpp
  src/grid/holes.cpp
  src/grid/lattice.cpp
  src/grid/line.cpp
  src/grid/link_table.cpp
  src/grid/lower_masks.cpp
  src/grid/merge_tree.cpp
  src/grid/outline.cpp
  src/grid/sandwich.cpp
  src/grid/signed_distance.cpp
  src/grid/steepest.cpp
  src/grid/stencil.cpp
  src/grid/straighten.cpp
  src/membranes/band.cpp
  src/membranes/chain.cpp
  src/membranes/confine.cpp
  src/membranes/fill.cpp
  src/membranes/film.cpp
  src/membranes/min_cut.cpp
  src/membranes/shrink.cpp
  src/membranes/touching.cpp
  src/membranes/volume.cpp
  src/mesh/boundary_facets.cpp
  src/mesh/cell_link_reader.cpp
  src/mesh/cell_means.cpp
  src/mesh/cell_table.cpp
  src/mesh/chains.cpp
  src/mesh/conformity.cpp
  src/mesh/cut_cells.cpp
  src/mesh/link_reader.cpp
  src/mesh/links.cpp
  src/mesh/matcher.cpp
  src/mesh/merge_tree.cpp
  src/mesh/mesh.cpp
  src/mesh/plain_matcher.cpp
  src/mesh/runs.cpp
  src/mesh/sandwich.cpp
  src/mesh/subdivide.cpp
  src/pairing/merge_graph.cpp
  src/plane/neighbour_table.cpp
  src/plane/pixel_sorter.cpp
  src/plane/pixels.cpp
  src/plane/plane.cpp
  src/plane/plane_pairs.cpp
  src/rips/neighbour_graph.cpp
  src/rips/rips.cpp
  src/rips/thinning.cpp
  src/support/buffer.cpp
  src/support/crew.cpp
  src/support/sort.cpp
  src/support/team.cpp
)
add_library(morse_sandwich::core ALIAS morse_sandwich_core)

set_target_properties(morse_sandwich_core PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden
)
target_compile_features(morse_sandwich_core PUBLIC cxx_std_20)
target_include_directories(morse_sandwich_core PUBLIC include PRIVATE src)
# Reading these is most of the time that a small file takes to compile.
target_precompile_headers(morse_sandwich_core PRIVATE
  <algorithm> <atomic> <chrono> <cmath> <functional> <memory> <mutex> <thread> <unordered_map> <vector>)
target_link_libraries(morse_sandwich_core PUBLIC Threads::Threads)
# Fused multiply-adds would let the processor change which of two equal paths is the shorter.
if(MSVC)
  target_compile_options(morse_sandwich_core PRIVATE /fp:precise)
else()
  target_compile_options(morse_sandwich_core PRIVATE -ffp-contract=off -fno-math-errno)
endif()
if(MORSE_SANDWICH_PORTABLE)
  target_compile_definitions(morse_sandwich_core PUBLIC MORSE_SANDWICH_PORTABLE)
endif()
morse_sandwich_warnings(morse_sandwich_core)

if(MORSE_SANDWICH_TESTS)
  add_executable(properties
    tests/distances.cpp tests/features.cpp tests/hexahedra.cpp tests/plain_links.cpp
    tests/plane.cpp tests/properties.cpp tests/reversed.cpp tests/rings.cpp tests/short_sums.cpp)
  target_include_directories(properties PRIVATE src)
  target_link_libraries(properties PRIVATE morse_sandwich::core)
  morse_sandwich_warnings(properties)
endif()
