#pragma once

#include <string>

#include "quadcert/audit/check/identify/alignment.hpp"
#include "quadcert/audit/check/reference.hpp"

namespace quadcert::detail::checking {

/// A column of the table beside the true values that it should hold.
struct CheckedColumn {
  std::string name;  ///< as CheckFinding::column
  const Series& series;
  const Alignment& alignment;
  const Reference& reference;
  Column column;
  /// An entry that should be 0 has no last place of its own, and is measured as if it were this.
  double size_of_zero = 1;
};

}  // namespace quadcert::detail::checking
