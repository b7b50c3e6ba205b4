// An image's quick way to its pairs must give the rows of the general method, in the same order.
#include <random>

#include "checks.hpp"

namespace morse_sandwich {

void check_plane(unsigned seed, Team& team) {
  std::mt19937_64 random(seed);
  // One image in a hundred is large enough for every step to be shared among threads.
  const std::size_t most = seed % 100 == 3 ? 60 : 0;
  const GridShape shape{
      {2 + 5 * most + random() % 90, 2 + 4 * most + random() % 20, 1}, {}, Connectivity(seed % 3)};
  std::vector<std::uint64_t> values(shape.size[0] * shape.size[1]);
  // Either there are many ties, or the keys agree in their leading bits and differ further on.
  const bool has_ties = random() % 2;
  for (std::uint64_t& value : values)
    value = has_ties ? random() % 4 : random() % 9 << 60 | random() % 99;
  const Field field{values.data(), ValueType::u64, values.size(), random() % 2 == 1};
  const Dimensions wanted(1 + random() % 3);
  const Pairs quick = sandwich(shape, field, team, {wanted})->pairs(team),
              general = sandwich(shape, field, team, {wanted, true, true})->pairs(team);
  expect(quick.dimension == general.dimension && quick.is_finite == general.is_finite &&
             quick.birth_vertex == general.birth_vertex &&
             quick.death_vertex == general.death_vertex,
         "an image has other rows than the general method gives");
}

}  // namespace morse_sandwich
