// The core without Python: the diagram of a 3 x 3 image, and the loop round its peak.
#include <iostream>
#include <morse_sandwich/sandwich.hpp>
#include <vector>

int main() {
  namespace ms = morse_sandwich;
  const std::vector<float> values{0, 1, 2, 7, 9, 3, 6, 5, 4};
  const ms::Field field{values.data(), ms::ValueType::f32, values.size()};

  ms::Team team;
  const auto sandwich = ms::sandwich(ms::GridShape{{3, 3, 1}}, field, team);
  const ms::Pairs pairs = sandwich->pairs(team);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    std::cout << "dimension " << int{pairs.dimension[i]} << ": " << values[pairs.birth_vertex[i]];
    if (pairs.is_finite[i]) std::cout << " to " << values[pairs.death_vertex[i]];
    std::cout << '\n';
  }

  const std::int64_t first[] = {0};
  const ms::Cycles cycles = sandwich->cycles(first, ms::Metric{}, true, team);
  std::cout << "a loop of " << cycles.edges.size() << " edges\n";
}
