#include "morse_sandwich/team.hpp"

#include <exception>
#include <mutex>
#include <numeric>
#include <vector>

#include "support/floating_point.hpp"

namespace morse_sandwich {
namespace {

constexpr unsigned kMaxThreads = 256;
constexpr std::chrono::milliseconds kReportEvery{50};

/// Unwinds a task after another has failed. It never leaves `Team::run`.
struct Abandoned {};

/// Runs the tasks in turn, and deals each to the worker that would be free first. Gives the time
/// that so many cores would have spared.
double rehearse(std::size_t count, const Team::Task& task, unsigned workers) {
  std::vector<double> busy(workers);
  for (std::size_t i = 0; i < count; ++i) {
    const auto first_free = std::ranges::min_element(busy);
    const auto start = std::chrono::steady_clock::now();
    task(i, unsigned(first_free - busy.begin()));
    *first_free += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  return std::reduce(busy.begin(), busy.end()) - std::ranges::max(busy);
}

}  // namespace

Team::Team(unsigned threads, Progress progress, std::shared_ptr<Crew> crew)
    : size_(std::clamp(threads ? threads : std::thread::hardware_concurrency(), 1u, kMaxThreads)),
      progress_(std::move(progress)),
      crew_(crew ? std::move(crew) : std::make_shared<Crew>()) {}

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

void Team::run(std::size_t count, const Task& task) {
  if (!crew_) {
    for (std::size_t i = 0; i < count; ++i) task(i, 0);
    return;
  }
  if (modelled_gain) {
    *modelled_gain += rehearse(count, task, size_);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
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
  const Crew::Work work = [&](unsigned worker) {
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

  const auto workers = unsigned(std::min<std::size_t>(size_, count));
  const bool is_helped = workers > 1 && crew_->begin(workers - 1, work);
  work(0);
  // Only this thread may report progress, so it keeps doing so while it waits.
  while (is_helped && !crew_->end_within(kReportEvery)) guarded([&] { check(); });
  failed_ = false;
  if (error) std::rethrow_exception(error);
}

}  // namespace morse_sandwich
