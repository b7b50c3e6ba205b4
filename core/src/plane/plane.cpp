#include "plane/plane.hpp"

#include <mutex>

#include "grid/general.hpp"
#include "plane/plane_pairs.hpp"

namespace morse_sandwich {
namespace {

/// It keeps no gradient. If one is asked for after all, the general method is run.
class Plane final : public Sandwich {
 public:
  Plane(const Lattice& lattice, const Field& field, Dimensions dimensions, Pixels pixels)
      : lattice_(lattice), field_(field), dimensions_(dimensions), pixels_(std::move(pixels)) {}

  Pairs pairs(Team& team) const override {
    std::optional<Pixels> pixels;
    {
      const std::lock_guard lock(mutex_);
      pixels.swap(pixels_);
    }
    if (!pixels && !(pixels = Pixels::of(lattice_, field_, team))) throw_values_changed();
    return pair_pixels(std::move(*pixels), field_, lattice_.stencil->connectivity, dimensions_,
                       team);
  }

  Cycles cycles(const CycleRequest& request, const Metric& metric, Team& team) const override {
    return general(team).cycles(request, metric, team);
  }
  Membranes membranes(const MembraneRequest& request, const Metric& metric,
                      Team& team) const override {
    return general(team).membranes(request, metric, team);
  }
  Skeleton skeleton(const SkeletonRequest& request, const Metric& metric,
                    Team& team) const override {
    return general(team).skeleton(request, metric, team);
  }

  std::size_t nan_count() const override { return 0; }
  int dimension() const override { return 2; }

 private:
  const Sandwich& general(Team& team) const {
    const std::lock_guard lock(mutex_);
    if (!general_) general_ = sandwich_with_gradient(lattice_, field_, {dimensions_}, team);
    return *general_;
  }

  Lattice lattice_;
  Field field_;
  Dimensions dimensions_;
  mutable std::mutex mutex_;
  /// The first call for the pairs uses these up. A C++ caller may ask again, and they are then made
  /// again.
  mutable std::optional<Pixels> pixels_;
  mutable std::unique_ptr<Sandwich> general_;
};

}  // namespace

std::unique_ptr<Sandwich> sandwich_on_plane(const Lattice& lattice, const Field& field,
                                            Dimensions dimensions, Team& team) {
  std::optional<Pixels> pixels = Pixels::of(lattice, field, team);
  return pixels ? std::make_unique<Plane>(lattice, field, dimensions, std::move(*pixels)) : nullptr;
}

}  // namespace morse_sandwich
