// These bindings index and filter the columns of a large diagram, which NumPy does too slowly.
#include <pybind11/stl.h>

#include <cstring>

#include "arrays.hpp"
#include "job.hpp"
#include "morse_sandwich/packing.hpp"

namespace morse_sandwich::bindings {
namespace {

/// values[ids]. It is bound by the latency of memory, so threads pay.
py::array take(const py::array& values, const Array<std::int64_t>& ids, const py::object& job) {
  const Field field = as_field(values);
  Buffer<std::uint8_t> bytes(std::size_t(ids.size() * values.itemsize()));
  void* const out = bytes.data();
  const auto at = view(ids);
  run(job, [&](Team& team) {
    field.visit([&]<class T>(const T* from) {
      team.slices(at.size(), team.grain(at.size()),
                  [=](std::size_t begin, std::size_t end, unsigned) {
                    for (std::size_t i = begin; i < end; ++i) {
                      if (std::size_t(at[i]) >= field.size)
                        throw std::out_of_range("no such vertex");
                      static_cast<T*>(out)[i] = from[at[i]];
                    }
                  });
    });
  });
  return adopt_as(std::move(bytes), values);
}

/// `count` of the flags are set.
template <class T>
void compress_slice(const T* from, std::span<const bool> kept, T* out, std::size_t count) {
  if (count == kept.size()) return void(std::memcpy(out, from, count * sizeof(T)));
  for (std::size_t i = 0, done = 0; done < count; done += kept[i++]) out[done] = from[i];
}

/// column[kept] for each column.
py::list compress(const std::vector<py::array>& columns, const Array<bool>& kept_rows,
                  const py::object& job) {
  const auto kept = view(kept_rows);
  std::vector<Field> fields;
  for (const py::array& column : columns) {
    if (column.size() != kept_rows.size()) throw py::value_error("a column needs a flag per row");
    fields.push_back(as_field(column));
  }
  std::vector<Buffer<std::uint8_t>> results(columns.size());
  run(job, [&](Team& team) {
    const auto* const flags = reinterpret_cast<const std::uint8_t*>(kept.data());
    const Packing rows(kept.size(), team.grain(kept.size(), 1 << 13), team,
                       [flags](std::size_t i) { return flags[i]; });
    for (std::size_t c = 0; c < fields.size(); ++c)
      fields[c].visit([&]<class T>(const T*) { results[c].resize(rows.total() * sizeof(T)); });
    rows.fill_slices(team,
                     [&](std::size_t begin, std::size_t end, std::size_t at, std::size_t count) {
                       for (std::size_t c = 0; c < fields.size(); ++c)
                         fields[c].visit([&]<class T>(const T* from) {
                           compress_slice(from + begin, kept.subspan(begin, end - begin),
                                          reinterpret_cast<T*>(results[c].data()) + at, count);
                         });
                     });
  });
  py::list compressed;
  for (std::size_t c = 0; c < columns.size(); ++c)
    compressed.append(adopt_as(std::move(results[c]), columns[c]));
  return compressed;
}

}  // namespace

void bind_columns(py::module_& module) {
  module.def("take", take);
  module.def("compress", compress);
  module.def("prefer_huge_pages", [](py::array array) {
    prefer_huge_pages(array.mutable_data(), std::size_t(array.nbytes()));
  });
}

}  // namespace morse_sandwich::bindings
