// These types convert a field, a mesh and a geometry for the core, and keep alive the arrays that
// it borrows.
#pragma once

#include <pybind11/stl.h>

#include <optional>
#include <utility>

#include "arrays.hpp"
#include "morse_sandwich/sandwich.hpp"

namespace morse_sandwich::bindings {

using Keep = std::optional<Array<bool>>;

inline std::span<const std::uint8_t> as_flags(const Keep& flags) {
  if (!flags) return {};
  return {reinterpret_cast<const std::uint8_t*>(flags->data()), std::size_t(flags->size())};
}

struct HeldField {
  HeldField(py::array values_, Keep keep_, bool superlevel)
      : values(std::move(values_)), keep(std::move(keep_)), field(as_field(values, superlevel)) {
    if (!keep) return;
    if (keep->size() != values.size()) throw py::value_error("the mask needs one flag per vertex");
    field.keep = reinterpret_cast<const std::uint8_t*>(keep->data());
  }

  py::array values;
  Keep keep;
  Field field;
};

/// From an object that has a size, periodic flags and the name of a connectivity, or None.
inline GridShape as_grid(const py::handle& grid) {
  const auto name = grid.attr("connectivity").cast<std::optional<std::string>>();
  return {grid.attr("size").cast<decltype(GridShape::size)>(),
          grid.attr("periodic").cast<decltype(GridShape::periodic)>(),
          !name             ? Connectivity::simplices
          : name == "faces" ? Connectivity::faces
                            : Connectivity::corners};
}

/// Each block is an array of simplices, or has the `ids` of some cells and their `cuts`.
using Cells = std::vector<py::object>;

inline Integers as_integers(const py::array& array) {
  const ValueType type = value_type(array);
  if (type != ValueType::i32 && type != ValueType::u32 && type != ValueType::i64)
    throw py::value_error("ids and offsets must be integers of 32 or 64 bits");
  return {array.data(), type, std::size_t(array.size())};
}

struct HeldCuts {
  py::array offsets;
  CutCells cells;
};

inline std::vector<Simplices> as_simplices(const Cells& cells) {
  std::vector<Simplices> blocks;
  for (const py::object& block : cells) {
    if (!py::isinstance<py::array>(block)) {
      if (!py::isinstance<py::array>(block.attr("ids")))
        throw py::type_error("ids must be an array");
      const Integers ids = as_integers(block.attr("ids").cast<py::array>());
      const CutCells& cut = block.attr("cuts").cast<const HeldCuts&>().cells;
      if (ids.size != cut.id_count) throw py::value_error("the ids are not those of the cut cells");
      blocks.push_back({ids.data, ids.type, cut.simplices_before.back(), 4, &cut});
      continue;
    }
    const auto ids = block.cast<py::array>();
    const ValueType type = value_type(ids);
    if (ids.ndim() != 2 ||
        (type != ValueType::i32 && type != ValueType::u32 && type != ValueType::i64))
      throw py::value_error("simplices must be an (m, k) array of 32 or 64-bit ids");
    blocks.push_back({ids.data(), type, std::size_t(ids.shape(0)), std::size_t(ids.shape(1))});
  }
  return blocks;
}

/// Has a memo's contents during a call, so that calls on other threads never share them. It must be
/// made and destroyed with the interpreter's lock held.
struct HeldMemo {
  explicit HeldMemo(MeshMemo& owner_) : owner(owner_), memo(std::exchange(owner_, {})) {}
  ~HeldMemo() { owner = std::move(memo); }

  MeshMemo& owner;
  MeshMemo memo;
};

/// From a dictionary that may have points, axes, period, direction and origin.
struct HeldMetric {
  HeldMetric(const py::dict& given, std::size_t vertices) {
    const auto has = [&](const char* key) { return given.contains(key) && !given[key].is_none(); };
    if (has("period")) metric.period = given["period"].cast<Metric::Point>();
    if (has("origin")) origin = given["origin"].cast<Metric::Point>();
    if (has("direction")) metric.direction = given["direction"].cast<decltype(metric.direction)>();
    const auto hold = [&](py::handle array) {
      return view(arrays.emplace_back(array.cast<Array<double>>()));
    };
    if (has("points")) metric.points = hold(given["points"]);
    for (std::size_t i = 0; has("axes") && i < 3; ++i)
      metric.axes[i] = hold(given["axes"][py::int_(i)]);
    const auto& axes = metric.axes;
    if ((has("points") && metric.points.size() != 3 * vertices) ||
        (has("axes") && axes[0].size() * axes[1].size() * axes[2].size() != vertices))
      throw py::value_error("the geometry needs one position per vertex");
  }

  std::vector<Array<double>> arrays;
  Metric metric;
  Metric::Point origin{};
};

}  // namespace morse_sandwich::bindings
