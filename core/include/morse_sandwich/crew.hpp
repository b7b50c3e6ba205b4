// A Crew is a pool of threads that sleep between one piece of work and the next.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace morse_sandwich {

/// Its threads start when they are first needed, and end with it. In a process that was forked
/// meanwhile it has none, and can still be destroyed.
class Crew {
 public:
  /// It must not throw. Once a call has returned, no further one is needed.
  using Work = std::function<void(unsigned worker)>;

  Crew();
  ~Crew();

  /// Has up to so many helpers call `work`, as workers 1, 2 and so on. False if the crew is at
  /// other work, and then there is nothing to wait for.
  bool begin(unsigned helpers, const Work& work);

  /// Lets no more helpers begin. True once those that did have returned, and the crew is free.
  bool end_within(std::chrono::milliseconds patience);

 private:
  struct Shared;
  std::unique_ptr<Shared> shared_;
};

}  // namespace morse_sandwich
