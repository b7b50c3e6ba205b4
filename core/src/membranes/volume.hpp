// A Volume gives the 3-cells of a domain, across which a membrane can move.
#pragma once

#include <memory>

#include "grid/lattice.hpp"
#include "membranes/chain.hpp"
#include "support/level.hpp"

namespace morse_sandwich {

/// The vertices that a membrane may have: those of the domain up to the death vertex.
struct Room {
  bool holds(Vertex v) const { return level.holds(field, v) && field.present(v); }
  bool holds(const Face& face) const {
    return holds(face[0]) && holds(face[1]) && holds(face[2]) &&
           (face[3] == kNone || holds(face[3]));
  }

  const Field& field;
  Level level;
};

/// The cells come in blocks: a grid's cube, or a mesh's tetrahedron. Removed vertices keep theirs.
class Volume {
 public:
  virtual ~Volume() = default;

  /// The number of faces that each cell has.
  virtual std::size_t sides() const = 0;
  /// Appends the blocks that have this vertex.
  virtual void blocks_at(Vertex v, std::vector<std::uint32_t>& blocks) const = 0;
  virtual void corners_of(std::uint32_t block, std::vector<Vertex>& corners) const = 0;
  /// Appends the faces of each of the block's cells. Those of one cell are oriented alike.
  virtual void faces_of(std::uint32_t block, const Room& room, std::vector<Face>& faces) const = 0;
  /// Appends enough neighbours that a walk along them finds the vertex nearest to a point.
  virtual void neighbours(Vertex v, std::vector<Vertex>& found) const = 0;
};

/// With "corners", each cube is cut as `Pulling` says.
std::unique_ptr<Volume> volume_of(const Lattice& lattice);
std::unique_ptr<Volume> volume_of(std::span<const Simplices> blocks, std::size_t vertices,
                                  Team& team);

/// The order by which the cubes of a grid with "corners" are cut into tetrahedra. Each square and
/// each cube is coned from its first corner, and the vertices in the room come first. So the room
/// is a cone in each of them, and has the same shape as among all the simplices of voxels that
/// touch.
struct Pulling {
  bool operator()(Vertex a, Vertex b) const {
    return std::pair(!room.holds(a), a) < std::pair(!room.holds(b), b);
  }

  const Room& room;
};

}  // namespace morse_sandwich
