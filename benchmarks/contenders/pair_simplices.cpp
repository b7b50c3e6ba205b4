// The paper's baseline, PairSimplices, plainly written: a propagation from every simplex in turn.
// Usage: pair_simplices MATRIX PAIRS, in PHAT's binary formats.
#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <vector>

using Simplex = std::int64_t;
using Chain = std::vector<Simplex>;  // in ascending order

Chain operator+(const Chain& a, const Chain& b) {
  Chain sum;
  std::ranges::set_symmetric_difference(a, b, std::back_inserter(sum));
  return sum;
}

int main(int, char** paths) {
  std::ifstream in(paths[1], std::ios::binary);
  const auto read = [&] {
    std::int64_t number = 0;
    in.read(reinterpret_cast<char*>(&number), sizeof number);
    return number;
  };

  std::vector<Chain> boundary(read());
  std::vector<Simplex> pair(boundary.size(), -1), found{0};
  for (Simplex sigma = 0; sigma < std::ssize(boundary); ++sigma) {
    read();  // Its dimension.
    Chain& cycle = boundary[sigma];
    cycle.resize(read());
    std::ranges::generate(cycle, read);
    while (!cycle.empty() && pair[cycle.back()] >= 0) cycle = cycle + boundary[pair[cycle.back()]];
    if (cycle.empty()) continue;
    pair[cycle.back()] = sigma;
    found.insert(found.end(), {cycle.back(), sigma});
    ++found[0];
  }
  std::ofstream(paths[2], std::ios::binary)
      .write(reinterpret_cast<const char*>(found.data()), found.size() * sizeof(Simplex));
}
