// A Team runs the tasks of one computation on its threads, reports progress, and can be cancelled.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <thread>

#include "morse_sandwich/crew.hpp"

namespace morse_sandwich {

/// The threads of one computation.
class Team {
 public:
  /// Called on the constructing thread, at each new stage and about every 50 ms. Throw to cancel.
  using Progress = std::function<void(const char* stage)>;
  using Task = std::function<void(std::size_t task, unsigned worker)>;

  /// Zero threads means one per core. Teams that follow one another can share a crew, so that its
  /// threads start only once.
  explicit Team(unsigned threads = 0, Progress progress = {}, std::shared_ptr<Crew> crew = {});

  /// For benchmarks of more cores than there are. While it has a value, every team runs its tasks
  /// in turn, and adds the seconds that a core for each of its threads would have spared.
  static inline std::optional<double> modelled_gain;

  /// A team of one for use within a task of another. It starts a stage at almost no cost.
  static Team within_task() { return Team(Nested{}); }

  unsigned size() const { return size_; }

  void begin(const char* stage);

  /// Throws if the work was cancelled or another task failed. Long tasks call it now and then.
  void check();

  /// Starts tasks 0 to count - 1 in order, waits for them, and rethrows the first exception.
  void run(std::size_t count, const Task& task);

  /// The size of slice, within those bounds, that gives each thread several. The default bounds
  /// are for items of a few nanoseconds. It must not be used where results depend on the slices.
  std::size_t grain(std::size_t items, std::size_t least = 1 << 11,
                    std::size_t most = 1 << 15) const {
    return std::clamp(items / (8 * size_), least, most);
  }

  /// Calls `body(begin, end, worker)` on slices of `grain` items.
  template <class Body>
  void slices(std::size_t items, std::size_t grain, Body&& body) {
    run((items + grain - 1) / grain, [&](std::size_t task, unsigned worker) {
      body(task * grain, std::min(items, (task + 1) * grain), worker);
    });
  }

  /// Calls `body(i)` for each item, where one call is a few nanoseconds of work.
  template <class Body>
  void each(std::size_t items, Body&& body) {
    slices(items, grain(items), [&](std::size_t begin, std::size_t end, unsigned) {
      for (std::size_t i = begin; i < end; ++i) body(i);
    });
  }

 private:
  struct Nested {};
  explicit Team(Nested) : size_(1) {}

  unsigned size_;
  Progress progress_;
  std::shared_ptr<Crew> crew_;  // null within a task
  const char* stage_ = "";
  std::thread::id owner_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point reported_ = std::chrono::steady_clock::now();
  std::atomic<bool> failed_ = false;
};

/// Lets a hot loop check for cancellation at the price of a counter.
class Pulse {
 public:
  explicit Pulse(Team& team) : team_(&team) {}

  void operator()() {
    if (++beats_ % 4096 == 0) team_->check();
  }

 private:
  Team* team_;
  unsigned beats_ = 0;
};

}  // namespace morse_sandwich
