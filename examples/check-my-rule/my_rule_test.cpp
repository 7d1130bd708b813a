#define BOOST_TEST_MODULE my_rule
#include "my_rule.hpp"

#include <boost/test/unit_test.hpp>
#include <quadcert/boost_test.hpp>

BOOST_AUTO_TEST_CASE(twenty_points_are_right_to_thirteen_digits) {
  const MyRule rule = my_gauss_legendre(20);
  QUADCERT_CHECK_RULE(rule.nodes, rule.weights,
                      {{"family", "legendre"}, {"n", "20"}, {"rtol", "1e-13"}});
}
