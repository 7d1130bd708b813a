// Finds the literals that were meant as entries of a table but do not match them.
#pragma once

#include "quadcert/audit/scan/identify.hpp"

namespace quadcert::detail::scan {

/// Adds to each table the literals whose place or spelling shows which entry they stand for, and
/// drops those that came near an entry by accident. No literal ends up in two tables.
std::vector<Run> align_tables(const Source& source, Identification identification);

}  // namespace quadcert::detail::scan
