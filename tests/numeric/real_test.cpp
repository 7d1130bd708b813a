#include "quadcert/numeric/real.hpp"

#include <boost/test/unit_test.hpp>

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(real)

BOOST_AUTO_TEST_CASE(integers_adopt_the_precision_of_the_other_operand) {
  Real third = Real(1, 300) / 3;
  const Real one = 2 * third + third * 1UL;
  BOOST_TEST(arb_contains_si(one, 1));
  BOOST_TEST(arb_rel_accuracy_bits(one) > 295);
  BOOST_TEST(arb_contains_zero(1 - (third + 1) + third));
}

BOOST_AUTO_TEST_CASE(functions_keep_the_precision) {
  const Real half = sin(Real::pi(200) / 6);
  BOOST_TEST(arb_contains_fmpq(half, make_rational(1, 2)));
  BOOST_TEST(arb_rel_accuracy_bits(half) > 195);
}

BOOST_AUTO_TEST_SUITE_END()
