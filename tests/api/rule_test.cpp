#include "quadcert/rule.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

BOOST_AUTO_TEST_SUITE(library_rule)

using Strings = std::vector<std::string>;

BOOST_AUTO_TEST_CASE(doubles_are_correctly_rounded) {
  const auto rule = quadcert::rule("Gauss-Legendre", 3);
  BOOST_TEST(rule.nodes == (std::vector{-0.774596669241483377036, 0.0, 0.774596669241483377036}));
  BOOST_TEST(rule.weights == (std::vector{5.0 / 9, 8.0 / 9, 5.0 / 9}));
  BOOST_TEST(rule.embedded_weights.empty());
}

BOOST_AUTO_TEST_CASE(decimals_are_correctly_rounded) {
  const auto rule = quadcert::decimal_rule("hermite", 2, 21);
  BOOST_TEST(rule.nodes == (Strings{"-0.707106781186547524401", "0.707106781186547524401"}));
  BOOST_TEST(rule.weights[0] == "0.886226925452758013649");
}

BOOST_AUTO_TEST_CASE(balls_are_tight_and_contain_the_values) {
  const auto rule = quadcert::ball_rule("chebyshev1", 3, 8);
  const double radius = std::stod(rule.weights[0].rad);
  BOOST_TEST(std::abs(std::stod(rule.weights[0].mid) - std::numbers::pi / 3) <= radius);
  BOOST_TEST(radius <= 5e-8);
  BOOST_TEST(rule.nodes[1].mid == "0");
  BOOST_TEST(rule.nodes[1].rad == "0");
}

BOOST_AUTO_TEST_CASE(options_shape_the_rule) {
  BOOST_TEST(quadcert::rule("jacobi", 1, {{"beta", "-1/3"}, {"interval", "0,1"}}).weights[0] ==
             1.5);
  BOOST_TEST(quadcert::rule("hermite", 2, {{"weights", "probability"}}).weights[0] == 0.5);
  BOOST_TEST(quadcert::rule("hermite", 100, {{"min-weight", "2^-52"}}).nodes.size() == 52U);
  BOOST_TEST(quadcert::rule("kronrod", 5).embedded_weights == (std::vector<double>{0, 1, 0, 1, 0}));
}

BOOST_AUTO_TEST_CASE(bad_requests_throw) {
  using quadcert::InputError;
  BOOST_CHECK_THROW(quadcert::rule("legendr", 3), InputError);
  BOOST_CHECK_THROW(quadcert::rule("legendre", 0), InputError);
  BOOST_CHECK_THROW(quadcert::rule("legendre", INT64_MAX), InputError);
  BOOST_CHECK_THROW(quadcert::rule("legendre", 3, {{"alpha", "1"}}), InputError);
  BOOST_CHECK_THROW(quadcert::rule("jacobi", 3, {{"alpha", "-1"}}), InputError);
  for (const char* threads : {"", "0", "two", "2x", "99999999999"}) {
    BOOST_CHECK_THROW(quadcert::rule("legendre", 3, {{"threads", threads}}), InputError);
  }
  for (const std::int64_t digits : {INT64_MIN, std::int64_t{0}, INT64_MAX}) {
    BOOST_CHECK_THROW(quadcert::decimal_rule("legendre", 3, digits), InputError);
  }
}

BOOST_AUTO_TEST_SUITE_END()
