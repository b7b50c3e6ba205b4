// This file checks the vertex ids that come from a caller.
#pragma once

#include <stdexcept>
#include <string>

#include "morse_sandwich/field.hpp"

namespace morse_sandwich {

[[noreturn]] inline void throw_out_of_range(std::int64_t id, std::size_t vertices) {
  throw std::invalid_argument("a cell has the vertex index " + std::to_string(id) +
                              ", which is out of range: there are " + std::to_string(vertices) +
                              " vertices");
}

inline Vertex checked_vertex(std::int64_t id, std::size_t vertices) {
  if (std::uint64_t(id) >= vertices) throw_out_of_range(id, vertices);
  return Vertex(id);
}

}  // namespace morse_sandwich
