#include "rips/neighbour_graph.hpp"

#include <cmath>
#include <numeric>

namespace morse_sandwich {
namespace {

/// The points, sorted along their widest axis: a point's neighbours are in a slab round it.
class Sweep {
 public:
  explicit Sweep(const Cloud& cloud)
      : width_(cloud.rows.size() / cloud.size), ids_(cloud.size), rows_(cloud.rows.size()) {
    const auto at = [&](std::size_t i, std::size_t axis) { return cloud.rows[i * width_ + axis]; };
    double widest = -1;
    for (std::size_t axis = 0; axis < width_; ++axis) {
      double mean = 0, spread = 0;
      for (std::size_t i = 0; i < cloud.size; ++i) mean += at(i, axis) / double(cloud.size);
      for (std::size_t i = 0; i < cloud.size; ++i) spread += std::abs(at(i, axis) - mean);
      if (spread > widest) widest = spread, axis_ = axis;
    }
    std::iota(ids_.begin(), ids_.end(), 0);
    std::ranges::sort(ids_, {}, [&](Vertex v) { return ordered(at(v, axis_)); });
    for (std::size_t i = 0; i < cloud.size; ++i)
      std::copy_n(&cloud.rows[ids_[i] * width_], width_, &rows_[i * width_]);
  }

  Vertex id(std::size_t i) const { return ids_[i]; }

  /// The neighbours of the `i`th point that come after it.
  void search(std::size_t i, double diameter, std::vector<Neighbour>& out) const {
    const double* a = &rows_[i * width_];
    const double surely_far = diameter * diameter * 1.000001;
    for (std::size_t j = i + 1; j < ids_.size(); ++j) {
      const double* b = &rows_[j * width_];
      if (b[axis_] - a[axis_] > diameter) break;
      double squared = 0;
      for (std::size_t k = 0; k < width_; ++k) squared += (a[k] - b[k]) * (a[k] - b[k]);
      if (squared <= surely_far && std::sqrt(squared) <= diameter)
        out.push_back({ids_[j], std::sqrt(squared)});
    }
  }

 private:
  std::size_t width_, axis_ = 0;
  std::vector<Vertex> ids_;
  Buffer<double> rows_;
};

}  // namespace

std::optional<NeighbourGraph> neighbour_graph(const Cloud& cloud, double diameter,
                                              std::size_t limit, Team& team) {
  NeighbourGraph graph(cloud.size);
  std::optional<Sweep> sweep;
  if (!cloud.is_distance_matrix && cloud.size > 0) sweep.emplace(cloud);
  std::atomic<std::size_t> edges = 0;
  team.run(cloud.size, [&](std::size_t i, unsigned) {
    if (edges > limit) return;
    auto& found = graph[sweep ? sweep->id(i) : i];
    if (sweep) sweep->search(i, diameter, found);
    for (std::size_t j = i + 1; !sweep && j < cloud.size; ++j)
      if (const double distance = cloud.rows[i * cloud.size + j]; distance <= diameter)
        found.push_back({Vertex(j), distance});
    edges += found.size();
  });
  if (edges > limit) return {};

  // Each edge is at one of its ends so far.
  std::vector<std::size_t> own(cloud.size);
  for (Vertex v = 0; v < cloud.size; ++v) own[v] = graph[v].size();
  Pulse pulse(team);
  for (Vertex v = 0; v < cloud.size; ++v)
    for (std::size_t i = 0; i < own[v]; ++i, pulse())
      graph[graph[v][i].vertex].push_back({v, graph[v][i].distance});
  team.slices(cloud.size, 64, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t v = begin; v < end; ++v) std::ranges::sort(graph[v], {}, &Neighbour::vertex);
  });
  return graph;
}

}  // namespace morse_sandwich
