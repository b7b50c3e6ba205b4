cmake_minimum_required(VERSION 3.20)
project(crater LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

add_subdirectory(../../core core)

add_executable(crater crater.cpp)
target_link_libraries(crater PRIVATE morse_sandwich::core)
