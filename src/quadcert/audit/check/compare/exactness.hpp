#pragma once

#include "quadcert/audit/check/identify/identify.hpp"
#include "quadcert/audit/check/report/check_report.hpp"

namespace quadcert::detail::checking {

/// Fills in the degree up to which the table integrates polynomials, for the integral that it does
/// best on. This is measured in doubles, to the table's digits, and is not proved.
void measure_exactness(const NumberTable& table, const Reading& reading, RuleReport& report);

}  // namespace quadcert::detail::checking
