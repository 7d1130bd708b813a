#pragma once

#include <string>

#include "quadcert/numeric/parallel.hpp"

namespace quadcert::cli {

/// Draws a bar on stderr, if that is a terminal, once the work has taken a second. The bar is
/// erased when the last copy of the callback is destroyed.
detail::Progress progress_bar(std::string label);

}  // namespace quadcert::cli
