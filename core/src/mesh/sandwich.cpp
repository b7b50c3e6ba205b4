#include "mesh/stars.hpp"
#include "sandwich_on.hpp"

namespace morse_sandwich {

std::unique_ptr<Sandwich> sandwich(std::span<const Simplices> mesh, const Field& field, Team& team,
                                   Options options) {
  team.begin("gradient");
  return sandwich_on(Mesh(mesh, field, team), options, team);
}

}  // namespace morse_sandwich
