// A Chain is a 2-chain modulo 2, stored as a list of triangles or squares.
#pragma once

#include <new>

#include "cycles/loops.hpp"
#include "support/numbering.hpp"
#include "support/vectors.hpp"

namespace morse_sandwich {

/// The corners in order round the face. A triangle's fourth is kNone.
using Face = std::array<Vertex, 4>;
/// Its faces are canonical, and none comes twice.
using Chain = std::vector<Face>;

inline std::size_t width_of(const Face& face) { return face[3] == kNone ? 3 : 4; }

/// Starts the face at its lowest id, and turns it towards the lower neighbour of that corner. True
/// if that reverses its orientation.
inline bool make_canonical(Face& face) {
  const std::size_t last = width_of(face) - 1;
  while (face[0] > std::min({face[1], face[2], face[3]}))
    face = last == 2 ? Face{face[1], face[2], face[0], kNone}
                     : Face{face[1], face[2], face[3], face[0]};
  const bool is_reversed = face[1] > face[last];
  if (is_reversed) std::swap(face[1], face[last]);
  return is_reversed;
}

/// The sum of these faces modulo 2. One that repeats a corner is nothing.
Chain chain_of(std::vector<Face> faces);

/// Without positions, every face has the area 1. One that is not finite counts as 0.
double area_of(const Face& face, const Metric& metric);
double area_of(const Chain& chain, const Metric& metric);

/// Drops the closed parts of the chain that share no edge with the rest, or with its boundary. It
/// gives each face a sign, so that neighbours are oriented alike wherever that is possible.
std::vector<std::int8_t> orient(Chain& chain);

/// A chain whose corners are numbered from 0.
struct NumberedChain {
  explicit NumberedChain(const Chain& chain);

  Numbering<Vertex> vertices;
  std::vector<Face> faces;
};

struct OverBudget : std::bad_alloc {};

/// A face of a chain takes about this much while the chain is oriented or smoothed.
inline constexpr std::size_t kBytesPerFace = 400;

/// The memory that the search for one membrane may take.
struct Budget {
  void require(std::size_t items, std::size_t bytes_each) const {
    if (items > bytes / bytes_each) throw OverBudget();
  }

  std::size_t bytes;
};

}  // namespace morse_sandwich
