#pragma once

#include "quadcert/audit/check/read/source.hpp"
#include "quadcert/audit/check/report/check_report.hpp"

namespace quadcert::detail::checking {

/// The entry as written; for binary input, the shortest decimal that reads back to it.
std::string entry_text(const Series& series, std::size_t row);

/// Fills in the kind, the message and the first wrong digit, from the entry and finding.expected.
void name_fault(CheckFinding& finding, const Series& series, std::size_t row);

}  // namespace quadcert::detail::checking
