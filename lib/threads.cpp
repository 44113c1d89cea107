#include "phspline/threads.hpp"

#include <atomic>
#include <exception>
#include <mutex>

#include "phspline/error.hpp"

#ifdef PHSPLINE_WITH_TBB
#include <tbb/parallel_for.h>
#endif

namespace phspline {

#ifdef PHSPLINE_WITH_TBB

bool has_threads() {
  return true;
}

namespace {

void run_in_parallel(std::size_t count, const std::function<void(std::size_t)>& body) {
  std::mutex mutex;
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
  std::atomic<std::size_t> finished = 0;
  const auto task = [&](std::size_t index) {
    try {
      if (index < first_failure) body(index);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (index < first_failure) {
        first_failure = index;
        failure = std::current_exception();
      }
    }
    finished.fetch_add(1, std::memory_order_relaxed);
  };
  tbb::parallel_for(std::size_t{0}, count, task);
  if (failure) std::rethrow_exception(failure);
  // A cancelled group skips tasks, and half a result must not pass for a whole one.
  if (finished != count) throw Error("the work was cancelled");
}

}  // namespace

#else

bool has_threads() {
  return false;
}

#endif

void for_each_index(std::size_t count, const std::function<void(std::size_t)>& body,
                    [[maybe_unused]] Threads threads) {
#ifdef PHSPLINE_WITH_TBB
  if (threads == Threads::automatic && count > 1) return run_in_parallel(count, body);
#endif
  for (std::size_t index = 0; index < count; ++index) body(index);
}

}  // namespace phspline
