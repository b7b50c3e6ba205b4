#include "morse_sandwich/crew.hpp"

#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "morse_sandwich/portable.hpp"

#ifdef MORSE_SANDWICH_FORKS
#include <unistd.h>
#endif
#ifdef MORSE_SANDWICH_THREAD_AFFINITY
#include <pthread.h>
#include <sched.h>
#endif

namespace morse_sandwich {
namespace {

long this_process() {
#ifdef MORSE_SANDWICH_FORKS
  return getpid();
#else
  return 0;
#endif
}

/// Linux often queues a new thread behind its busy parent, for longer than a small stage takes.
/// Barring it from the parent's core for a moment moves it to another.
void move_off_this_core([[maybe_unused]] std::thread& helper) {
#ifdef MORSE_SANDWICH_THREAD_AFFINITY
  cpu_set_t allowed;
  const int here = sched_getcpu();
  if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(std::size_t(here), &others);
  if (pthread_setaffinity_np(helper.native_handle(), sizeof others, &others) == 0)
    pthread_setaffinity_np(helper.native_handle(), sizeof allowed, &allowed);
#endif
}

}  // namespace

struct Crew::Shared {
  /// A helper calls the next two, so that no thread has to call them all. Where the work runs out
  /// first, the rest are not disturbed. It needs the lock.
  void call_helpers() {
    for (int i = 0; i < 2 && joined + called < wanted; ++i, ++called) {
      if (threads.size() > working + called) {
        on_call.notify_one();
        continue;
      }
      try {
        move_off_this_core(threads.emplace_back([this] { serve(); }));
      } catch (const std::exception&) {
        return;  // No room for another thread: those that started do the work.
      }
    }
  }

  void serve() {
    std::unique_lock lock(mutex);
    while (true) {
      on_call.wait(lock, [&] { return called > 0 || is_dismissed; });
      if (is_dismissed) return;
      --called, ++working;
      const unsigned worker = ++joined;
      call_helpers();
      lock.unlock();
      (*work)(worker);
      lock.lock();
      wanted = called = 0;
      if (--working == 0) on_rest.notify_one();
    }
  }

  const long process = this_process();
  std::mutex mutex;
  std::condition_variable on_call, on_rest;
  std::vector<std::thread> threads;
  const Work* work = nullptr;
  /// Helpers for this work: the most, those that have begun, those of them that have not returned,
  /// and those that are still on their way.
  unsigned wanted = 0, joined = 0, working = 0, called = 0;
  bool is_dismissed = false;
};

Crew::Crew() : shared_(std::make_unique<Shared>()) {}

Crew::~Crew() {
  // After a fork, the threads and whoever held the lock are in the parent.
  if (shared_->process != this_process()) {
    static_cast<void>(shared_.release());
    return;
  }
  {
    const std::lock_guard lock(shared_->mutex);
    shared_->is_dismissed = true;
  }
  shared_->on_call.notify_all();
  for (std::thread& thread : shared_->threads) thread.join();
}

bool Crew::begin(unsigned helpers, const Work& work) {
  if (shared_->process != this_process()) return false;
  const std::lock_guard lock(shared_->mutex);
  if (shared_->work) return false;
  shared_->work = &work, shared_->wanted = helpers, shared_->joined = 0;
  shared_->call_helpers();
  return true;
}

bool Crew::end_within(std::chrono::milliseconds patience) {
  std::unique_lock lock(shared_->mutex);
  shared_->wanted = shared_->called = 0;
  if (!shared_->on_rest.wait_for(lock, patience, [&] { return shared_->working == 0; }))
    return false;
  shared_->work = nullptr;
  return true;
}

}  // namespace morse_sandwich
