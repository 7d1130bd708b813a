#pragma once

#include "quadcert/audit/check/identify/alignment.hpp"
#include "quadcert/audit/check/identify/node_fit.hpp"

namespace quadcert::detail::checking {

/// An interval drawn through two nodes has their rounding errors. This moves the ends that are no
/// simple numbers to where all the sound nodes put them.
NodeFit with_refined_interval(NodeFit fit, const NumberTable& table, const Alignment& alignment,
                              const Reference& reference);

}  // namespace quadcert::detail::checking
