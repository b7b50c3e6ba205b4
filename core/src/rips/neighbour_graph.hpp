// This file finds the edges of a Rips complex.
#pragma once

#include "morse_sandwich/rips.hpp"

namespace morse_sandwich {

struct Neighbour {
  Vertex vertex;
  double distance;
};

/// For each point, its neighbours by ascending id.
using NeighbourGraph = std::vector<std::vector<Neighbour>>;

/// Nothing if there are more than `limit` edges.
std::optional<NeighbourGraph> neighbour_graph(const Cloud& cloud, double diameter,
                                              std::size_t limit, Team& team);

}  // namespace morse_sandwich
