#include "morse_sandwich/team.hpp"

#include <cfenv>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <vector>

#include "morse_sandwich/portable.hpp"

#ifdef MORSE_SANDWICH_THREAD_AFFINITY
#include <pthread.h>
#include <sched.h>
#endif

namespace morse_sandwich {
namespace {

constexpr unsigned kMaxThreads = 256;
constexpr std::chrono::milliseconds kReportEvery{50};

/// Unwinds a task after another has failed. It never leaves `Team::run`.
struct Abandoned {};

/// A library built with -ffast-math may have switched denormals off, and they must compare exactly.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatingPoint() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_;
};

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

Team::Team(unsigned threads, Progress progress)
    : size_(std::clamp(threads ? threads : std::thread::hardware_concurrency(), 1u, kMaxThreads)),
      progress_(std::move(progress)) {}

void Team::begin(const char* stage) {
  stage_ = stage;
  if (progress_) progress_(stage_);
}

void Team::check() {
  if (failed_.load(std::memory_order_relaxed)) throw Abandoned{};
  if (!progress_ || std::this_thread::get_id() != owner_) return;
  if (std::chrono::steady_clock::now() - reported_ < kReportEvery) return;
  progress_(stage_);
  reported_ = std::chrono::steady_clock::now();
}

void Team::run(std::size_t count, const std::function<void(std::size_t, unsigned)>& task) {
  if (is_nested_) {
    for (std::size_t i = 0; i < count; ++i) task(i, 0);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::condition_variable one_finished;
  std::size_t finished = 0;
  std::exception_ptr error;

  const auto guarded = [&](auto&& body) {
    try {
      body();
    } catch (const Abandoned&) {
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!error) error = std::current_exception();
      failed_ = true;
    }
  };
  const auto work = [&](unsigned worker) {
    // A thread's first throw allocates its exception state, and aborts if it can't. Do it early.
    [[maybe_unused]] const volatile int unwinding = std::uncaught_exceptions();
    const DefaultFloatingPoint exact;
    guarded([&] {
      for (std::size_t i; (i = next++) < count;) {
        check();
        task(i, worker);
      }
    });
  };

  std::vector<std::thread> helpers;
  try {
    const std::lock_guard none_may_end(mutex);
    for (unsigned worker = 1; worker < std::min<std::size_t>(size_, count); ++worker)
      move_off_this_core(helpers.emplace_back([&, worker] {
        work(worker);
        const std::lock_guard lock(mutex);
        ++finished;
        one_finished.notify_one();
      }));
  } catch (const std::exception&) {
    // No room for another thread: those that started do the work.
  }
  work(0);

  // Only this thread may report progress, so it keeps doing so while it waits.
  const auto all_finished = [&] {
    std::unique_lock lock(mutex);
    return one_finished.wait_for(lock, kReportEvery, [&] { return finished == helpers.size(); });
  };
  while (!all_finished()) guarded([&] { check(); });
  for (std::thread& helper : helpers) helper.join();
  failed_ = false;
  if (error) std::rethrow_exception(error);
}

}  // namespace morse_sandwich
