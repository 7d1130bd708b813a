#pragma once

#include <algorithm>
#include <functional>

#include "quadcert/numeric/parallel.hpp"
#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

/// Shares the rows among the threads, in blocks long enough to reuse their temporaries.
inline void for_row_blocks(RowRange rows, int threads, const std::function<void(RowRange)>& task) {
  const slong length = std::clamp<slong>(rows.size() / (16 * std::max(threads, 1)), 1, 1024);
  parallel_for((rows.size() + length - 1) / length, threads, [&](slong block) {
    const slong begin = rows.begin + block * length;
    task({begin, std::min(begin + length, rows.end)});
  });
}

}  // namespace quadcert::detail
