#include "features/merge_tree_on.hpp"
#include "mesh/stars.hpp"

namespace morse_sandwich {

MergeTree merge_tree(std::span<const Simplices> mesh, const Field& field, Drainage drainage,
                     Team& team, MeshMemo* memo) {
  team.begin("gradient");
  return merge_tree_on(Mesh(mesh, field, memo, team, Matching::components), drainage, team);
}

}  // namespace morse_sandwich
