// These helpers pass NumPy arrays to and from the core without copying them.
#pragma once

#include <pybind11/numpy.h>

#include <memory>
#include <span>
#include <vector>

#include "morse_sandwich/buffer.hpp"
#include "morse_sandwich/field.hpp"

namespace morse_sandwich::bindings {

namespace py = pybind11;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
std::span<const T> view(const Array<T>& array) {
  return {array.data(), std::size_t(array.size())};
}

/// Also makes sure that the array can be read as a plain pointer.
inline ValueType value_type(const py::array& array) {
  const auto size = std::size_t(array.itemsize());
  if (!(array.flags() & py::array::c_style) || !array.dtype().attr("isnative").cast<bool>() ||
      !array.attr("flags").attr("aligned").cast<bool>())
    throw py::value_error("expected a contiguous, aligned array in native byte order");

  using Type = ValueType;
  const auto by_size = std::size_t(std::countr_zero(size));
  const char kind = array.dtype().kind();
  if (size <= 8 && kind == 'i')
    return std::array{Type::i8, Type::i16, Type::i32, Type::i64}[by_size];
  if (size <= 8 && (kind == 'u' || kind == 'b'))
    return std::array{Type::u8, Type::u16, Type::u32, Type::u64}[by_size];
  if (size <= 8 && kind == 'f') return std::array{Type::f16, Type::f32, Type::f64}[by_size - 1];
  throw py::type_error("expected integers or floats of at most 64 bits");
}

inline Field as_field(const py::array& values, bool superlevel = false) {
  return {values.data(), value_type(values), std::size_t(values.size()), superlevel};
}

/// Hands the buffer over to NumPy. An item that is an array of `Element` becomes a row.
template <class Element, class Item>
py::array adopt(Buffer<Item>&& buffer) {
  auto owned = std::make_unique<Buffer<Item>>(std::move(buffer));
  std::vector<std::size_t> shape{owned->size()};
  if (sizeof(Item) > sizeof(Element)) shape.push_back(sizeof(Item) / sizeof(Element));
  const py::capsule owner(owned.get(), [](void* p) { delete static_cast<Buffer<Item>*>(p); });
  return py::array(py::dtype::of<Element>(), shape, owned.release()->data(), owner);
}

/// The same for bytes that hold values of the model's type.
inline py::array adopt_as(Buffer<std::uint8_t>&& bytes, const py::array& model) {
  return adopt<std::uint8_t>(std::move(bytes)).attr("view")(model.dtype());
}

}  // namespace morse_sandwich::bindings
