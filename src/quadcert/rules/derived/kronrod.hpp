#pragma once

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

/// The rule of 2m + 1 nodes that embeds this m-point Gauss-Legendre rule in its odd rows.
RulePtr make_kronrod(RulePtr legendre);

}  // namespace quadcert::detail
