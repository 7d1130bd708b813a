#pragma once

#include <string>

#include "quadcert/numeric/parallel.hpp"

namespace quadcert::cli {

/// Draws a bar on stderr, if that is a terminal, once the work has taken a second. The bar is
/// erased when the last copy of the callback is destroyed.
detail::Progress progress_bar(std::string label);

/// Clears the line for other output, if a bar is on it. A signal handler may call this.
void erase_progress_bar();

}  // namespace quadcert::cli
