#include "quadcert/numeric/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace quadcert::detail {

int available_threads() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void parallel_for(slong count, int threads, const std::function<void(slong)>& task) {
  std::atomic<slong> next = 0;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  slong failed_task = count;
  const auto work = [&] {
    for (slong index = next++; index < count; index = next++) {
      try {
        task(index);
      } catch (...) {
        next = count;
        const std::lock_guard lock(failure_mutex);
        if (index < failed_task) {
          failed_task = index;
          failure = std::current_exception();
        }
      }
    }
  };

  std::vector<std::thread> workers;
  try {
    for (slong started = 1; started < std::min<slong>(threads, count); ++started) {
      workers.emplace_back([&] {
        work();
        flint_cleanup();
      });
    }
  } catch (const std::system_error&) {
    // The threads that did start share all the tasks.
  }
  work();
  for (auto& worker : workers) worker.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace quadcert::detail
