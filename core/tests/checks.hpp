// What the test files share.
#pragma once

#include <stdexcept>
#include <vector>

#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich {

inline void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

/// `ids` are the same grid as rows of four.
void check_features(const GridShape& grid, std::span<const std::int64_t> ids, const Field& field,
                    std::size_t skip);

/// Gives the number of vertices that PlainMatcher took.
std::size_t check_plain_links(const Simplices& simplices, const Field& field, Team& team);

void check_hexahedra(unsigned seed, Team& team);

void check_plane(unsigned seed, Team& team);

void check_reversed(const GridShape& shape, const Field& field, Team& team);

/// Gives the ids in the first few rings and their membranes, so that two runs can be compared.
std::vector<std::int64_t> check_rings(const Sandwich& result, const Field& field,
                                      std::span<const Simplices> mesh, const Metric& metric,
                                      Team& team);

void check_signed_distance(unsigned seed);

void check_short_sums(unsigned seed);

void check_distances(unsigned seed);

}  // namespace morse_sandwich
