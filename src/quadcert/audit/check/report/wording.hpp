// Phrases that the report's formats share.
#pragma once

#include <string>

#include "quadcert/audit/check/report/check_report.hpp"

namespace quadcert::detail::checking {

/// "jacobi, N = 5, alpha = 1/2, beta = 0, on [0,1]"
std::string rule_title(const RuleReport& rule);

/// The rule's whole entry in the text report.
std::string rule_details(const RuleReport& rule);

/// "2 faults" and the like.
std::string rule_outcome(const RuleReport& rule);

}  // namespace quadcert::detail::checking
