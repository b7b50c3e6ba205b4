// A Band is the set of 3-cells near a membrane, as a graph whose arcs are their shared faces.
#pragma once

#include "membranes/min_cut.hpp"
#include "membranes/volume.hpp"

namespace morse_sandwich {

class Band {
 public:
  /// It has the blocks within so many steps of the chain.
  Band(const Chain& chain, std::size_t layers, const Volume& volume, const Room& room,
       Budget budget, Team& team);

  /// Gives each face its area, in whole units. A face that is not in the room gets an infinite one.
  void weigh(const Metric& metric, double unit, Team& team);

  /// The least chain that differs from this one only in the band. `signs` orient its faces.
  Chain least_chain(const Chain& chain, std::span<const std::int8_t> signs, std::int64_t tolerance,
                    Team& team);

 private:
  /// A face, and the first arc that has it.
  struct Known {
    Face face;
    std::uint32_t arc;
  };

  std::uint32_t cells() const { return std::uint32_t(graph_.arcs.size() / graph_.sides); }
  /// The slot that has the face's number, or else the vacant one that would.
  std::uint32_t& slot_of(const Face& face);
  void add_cell(std::span<Face> faces);
  void orient_cells();

  const Room& room_;
  CellGraph graph_;
  /// By arc: the sign of its canonical face in the boundary of its cell.
  std::vector<std::int8_t> signs_;
  std::vector<Known> faces_;
  /// A hash table of places in `faces_`, whose size is a power of 2.
  std::vector<std::uint32_t> slots_;
};

}  // namespace morse_sandwich
