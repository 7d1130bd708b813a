#pragma once

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

/// The n-point rule on [-1,1] that is exact on the prolate functions ψ₀ … ψ_{2n-1} of bandwidth
/// c > 0. It keeps its most precise solution, so asking again for less costs nothing.
RulePtr make_bandlimited(slong n, const Constant& c);

}  // namespace quadcert::detail
