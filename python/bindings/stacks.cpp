// This binding pairs many small grids of one shape in one call, with one grid to a thread.
#include "inputs.hpp"
#include "job.hpp"
#include "morse_sandwich/packing.hpp"

namespace morse_sandwich::bindings {
namespace {

constexpr std::size_t kVerticesPerTask = 1 << 14;

/// Where each grid's rows start, the number of NaN, and the six columns.
py::tuple pair_stack(const py::object& grid, py::array values, Keep keep, bool superlevel,
                     unsigned dimensions, const py::object& job) {
  const GridShape shape = as_grid(grid);
  const HeldField stack(std::move(values), std::move(keep), superlevel);
  const std::size_t size = shape.size[0] * shape.size[1] * shape.size[2];
  if (size == 0 || stack.field.size % size != 0) throw py::value_error("the stack is not whole");
  const std::size_t count = stack.field.size / size, grain = kVerticesPerTask / size + 1;
  const auto width = std::size_t(stack.values.itemsize());

  Pairs all;
  Buffer<std::int64_t> starts(count + 1, 0);
  Buffer<std::uint8_t> births, deaths;
  std::atomic<std::size_t> nans = 0;
  run(job, [&](Team& team) {
    std::vector<Pairs> found(count);
    team.slices(count, grain, [&](std::size_t begin, std::size_t end, unsigned) {
      Team alone = Team::within_task();
      for (std::size_t i = begin; i < end; ++i) {
        Field field = stack.field;
        field.size = size;
        field.values = static_cast<const char*>(field.values) + i * size * width;
        if (field.keep) field.keep += i * size;
        const auto pairing = sandwich(shape, field, alone, {dimensions});
        found[i] = pairing->pairs(alone);
        nans += pairing->nan_count();
      }
    });

    const Packing rows(count, grain, team, [&](std::size_t i) { return found[i].size(); });
    all.dimension.resize(rows.total()), all.is_finite.resize(rows.total());
    all.birth_vertex.resize(rows.total()), all.death_vertex.resize(rows.total());
    births.resize(rows.total() * width), deaths.resize(rows.total() * width);
    rows.fill(team, [&](std::size_t i, std::size_t& at) {
      const Pairs own = std::move(found[i]);
      std::ranges::copy(own.dimension, all.dimension.data() + at);
      std::ranges::copy(own.is_finite, all.is_finite.data() + at);
      std::ranges::copy(own.birth_vertex, all.birth_vertex.data() + at);
      std::ranges::copy(own.death_vertex, all.death_vertex.data() + at);
      stack.field.visit([&]<class T>(const T* first) {
        const auto value = [from = first + i * size](std::int64_t v) { return from[v]; };
        std::ranges::transform(own.birth_vertex, reinterpret_cast<T*>(births.data()) + at, value);
        std::ranges::transform(own.death_vertex, reinterpret_cast<T*>(deaths.data()) + at, value);
      });
      starts[i + 1] = std::int64_t(at += own.size());
    });
  });
  return py::make_tuple(
      adopt<std::int64_t>(std::move(starts)), nans.load(),
      adopt<std::int8_t>(std::move(all.dimension)), adopt_as(std::move(births), stack.values),
      adopt_as(std::move(deaths), stack.values), adopt<bool>(std::move(all.is_finite)),
      adopt<std::int64_t>(std::move(all.birth_vertex)),
      adopt<std::int64_t>(std::move(all.death_vertex)));
}

}  // namespace

void bind_stacks(py::module_& module) { module.def("pair_stack", pair_stack); }

}  // namespace morse_sandwich::bindings
