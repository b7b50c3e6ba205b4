#include "mesh/stars.hpp"
#include "sandwich_on.hpp"

namespace morse_sandwich {

std::unique_ptr<Sandwich> sandwich(std::span<const Simplices> mesh, const Field& field, Team& team,
                                   Options options, MeshMemo* memo) {
  team.begin("gradient");
  return sandwich_on(Mesh(mesh, field, memo, team), options, team);
}

}  // namespace morse_sandwich
