#include "features/merge_tree_on.hpp"
#include "mesh/mesh.hpp"

namespace morse_sandwich {

MergeTree merge_tree(std::span<const Simplices> mesh, const Field& field, const Metric* steepest,
                     Team& team, MeshMemo* memo) {
  team.begin("gradient");
  return merge_tree_on(Mesh(mesh, field, memo, team), steepest, team);
}

}  // namespace morse_sandwich
