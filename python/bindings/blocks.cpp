// These bindings reduce and merge the blocks of a grid and the pieces of a mesh. A summary is a
// tuple of flat arrays, so it can be pickled and sent to any process.
#include "morse_sandwich/blocks.hpp"

#include <cstring>

#include "inputs.hpp"
#include "job.hpp"

namespace morse_sandwich::bindings {
namespace {

Rules as_rules(const py::handle& rules) {
  const auto flag = [&](const char* name) { return rules.attr(name).cast<bool>(); };
  return {rules.attr("dimension").cast<int>(),
          value_type(py::array(py::dtype(rules.attr("dtype").cast<std::string>()), 0)),
          flag("superlevel"), flag("removed_first"), flag("saddles")};
}

template <class Item>
void copy_bytes(const py::handle& from, Buffer<Item>& to) {
  const auto bytes = from.cast<Array<std::uint8_t>>();
  to.resize(std::size_t(bytes.size()) / sizeof(Item));
  if (!to.empty()) std::memcpy(to.data(), bytes.data(), to.size() * sizeof(Item));
}

template <class C, class Visit>
void for_each_array(Remainder<C>& summary, Visit&& visit) {
  for (auto& cells : summary.cells) visit(cells);
  visit(summary.ends), visit(summary.sides), visit(summary.offsets), visit(summary.edges);
  if constexpr (std::same_as<C, MeshCell>) visit(summary.more_sides);
}

/// The pairs by dimension, and the summary. Each array has a row of bytes per item.
template <class C>
py::tuple as_arrays(ReducedTo<C> reduced) {
  py::list pairs, summary;
  for (auto& part : reduced.pairs) pairs.append(adopt<std::uint8_t>(std::move(part)));
  for_each_array(reduced.summary,
                 [&](auto& part) { summary.append(adopt<std::uint8_t>(std::move(part))); });
  return py::make_tuple(pairs, summary);
}

py::tuple reduce(const std::array<Array<std::int64_t>, 3>& ids, decltype(Block::shared) shared,
                 bool is_cubical, py::array values, Keep keep, const py::object& given,
                 const py::object& job) {
  const Rules rules = as_rules(given);
  const HeldField held(std::move(values), std::move(keep), rules.superlevel);
  const Block block{{view(ids[0]), view(ids[1]), view(ids[2])},
                    shared,
                    is_cubical ? Connectivity::faces : Connectivity::simplices};
  return as_arrays(
      run(job, [&](Team& team) { return reduce_block(block, held.field, rules, team); }));
}

template <class C>
std::vector<Remainder<C>> as_summaries(const std::vector<py::list>& parts) {
  std::vector<Remainder<C>> summaries(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    std::size_t next = 0;
    for_each_array(summaries[i], [&](auto& part) { copy_bytes(parts[i][next++], part); });
  }
  return summaries;
}

py::tuple merge(const std::vector<py::list>& parts, const py::object& given,
                const py::object& job) {
  const Rules rules = as_rules(given);
  const auto summaries = as_summaries<Cell>(parts);
  return as_arrays(run(job, [&](Team& team) { return merge_summaries(summaries, rules, team); }));
}

py::tuple reduce_one_piece(const Cells& cells, const Array<std::int64_t>& ids,
                           const Array<std::uint8_t>& levels, std::uint64_t number,
                           py::array values, Keep keep, const py::object& given,
                           const py::object& job) {
  const Rules rules = as_rules(given);
  const HeldField held(std::move(values), std::move(keep), rules.superlevel);
  const std::vector<Simplices> simplices = as_simplices(cells);
  const Piece piece{simplices, view(ids), view(levels), number};
  auto found = run(job, [&](Team& team) { return reduce_piece(piece, held.field, rules, team); });
  const py::tuple arrays = as_arrays(std::move(found.first));
  return py::make_tuple(arrays[0], arrays[1], found.second);
}

py::tuple merge_some_pieces(const std::vector<py::list>& parts, unsigned level,
                            const py::object& given, const py::object& job) {
  const Rules rules = as_rules(given);
  const auto summaries = as_summaries<MeshCell>(parts);
  return as_arrays(
      run(job, [&](Team& team) { return merge_pieces(summaries, level, rules, team); }));
}

}  // namespace

void bind_blocks(py::module_& module) {
  static_assert(sizeof(Cell) == 24 && sizeof(MeshCell) == 48,
                "Python reads a cell by the places of its fields");
  module.def("reduce_block", reduce);
  module.def("merge_summaries", merge);
  module.def("reduce_piece", reduce_one_piece);
  module.def("merge_pieces", merge_some_pieces);
}

}  // namespace morse_sandwich::bindings
