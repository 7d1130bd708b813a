#pragma once

#include <functional>

#include "quadcert/numeric/flint.hpp"

namespace quadcert::detail {

/// Told the fraction of a long job that is done. It may be empty, and any thread may call it.
using Progress = std::function<void(double fraction)>;

/// The number of cores that this process may use.
int available_threads();

/// Runs task(0) … task(count - 1), handed out in order to at most `threads` threads, the caller's
/// among them. After a task throws no more are started, and the lowest task's exception is
/// rethrown.
void parallel_for(slong count, int threads, const std::function<void(slong)>& task);

}  // namespace quadcert::detail
