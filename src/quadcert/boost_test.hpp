// Boost.Test assertions on a quadrature rule. The library itself does not depend on Boost.
#pragma once

#include <boost/test/test_tools.hpp>

#include "quadcert/check.hpp"

namespace quadcert {

/// check() as a predicate for BOOST_TEST. Its message is the report.
inline boost::test_tools::assertion_result is_correct_rule(std::span<const double> nodes,
                                                           std::span<const double> weights,
                                                           const Options& options = {}) {
  const CheckResult checked = check(nodes, weights, options);
  boost::test_tools::assertion_result result(checked.passed);
  if (!checked.passed) result.message() << '\n' << checked.report;
  return result;
}

}  // namespace quadcert

/// QUADCERT_CHECK_RULE(nodes, weights, {{"family", "legendre"}, {"n", "20"}}) fails the test case,
/// with the report, unless check() passes. QUADCERT_REQUIRE_RULE also ends the case.
#define QUADCERT_CHECK_RULE(...) BOOST_CHECK(::quadcert::is_correct_rule(__VA_ARGS__))
#define QUADCERT_REQUIRE_RULE(...) BOOST_REQUIRE(::quadcert::is_correct_rule(__VA_ARGS__))
