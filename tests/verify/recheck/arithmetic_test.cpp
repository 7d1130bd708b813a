#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "recheck/cell.hpp"
#include "recheck/interval.hpp"
#include "recheck/numbers.hpp"

BOOST_AUTO_TEST_SUITE(recheck_arithmetic)

namespace rc = quadcert::recheck;

mpq_class fraction(const char* text) { return rc::read_expression(text).value(); }

/// A cell as "[low,high)", with nothing for an infinite end.
std::string shape(const std::string& entry, const rc::NumberFormat& format) {
  const std::optional<rc::Cell> cell = rc::rounding_cell(entry, format);
  if (!cell) return "none";
  return (cell->low ? (cell->low->included ? "[" : "(") + cell->low->value.get_str() : "") + "," +
         (cell->high ? cell->high->value.get_str() + (cell->high->included ? "]" : ")") : "");
}

BOOST_AUTO_TEST_CASE(operations_contain_every_corner_whatever_the_signs) {
  std::mt19937_64 random(91);
  const auto draw = [&] { return mpq_class(mpq_class(static_cast<long>(random() % 41) - 20) / 7); };
  for (int trial = 0; trial < 500; ++trial) {
    const auto [a, b] = std::minmax({draw(), draw()});
    const auto [c, d] = std::minmax({draw(), draw()});
    const rc::Interval x(a, b, 12);
    const rc::Interval y(c, d, 12);
    for (const mpq_class& s : {a, b}) {
      for (const mpq_class& t : {c, d}) {
        BOOST_TEST((x + y).side_of(s + t) == 0);
        BOOST_TEST((x - y).side_of(s - t) == 0);
        BOOST_TEST((x * y).side_of(s * t) == 0);
        BOOST_TEST((t == 0 || (x / y).side_of(s / t) == 0));
      }
      BOOST_TEST(cosine(x).side_of(std::cos(s.get_d())) == 0);
    }
    BOOST_TEST((x * y).is_finite());
    BOOST_TEST((x / y).is_finite() == (c > 0 || d < 0));
  }
}

BOOST_AUTO_TEST_CASE(expressions_follow_the_usual_precedence) {
  BOOST_TEST(fraction("-2^2") == -4);
  BOOST_TEST(fraction("2^3**2") == 512);
  BOOST_TEST(fraction(" 1 - 2 - 3/4/5 ") == mpq_class(-23, 20));
  BOOST_TEST(fraction("2^-1*3") == mpq_class(3, 2));
  BOOST_TEST(fraction("(4/9)^(3/2) + 0x1.8p-1 - .75E0") == mpq_class(8, 27));
  BOOST_TEST(fraction("010") == 10);
  for (const char* text : {"", "pi", "2^(1/2)", "1/0", "0^-1", "(1", "1 2", "2e", "9^9^9", "1,5"}) {
    BOOST_TEST(!rc::read_expression(text), text);
  }
}

BOOST_AUTO_TEST_CASE(decimal_cells_give_ties_to_the_even_neighbour) {
  BOOST_TEST(shape("0.2", {10, 1}) == "[3/20,1/4]");
  BOOST_TEST(shape("-0.3", {10, 1}) == "(-7/20,-1/4)");
  BOOST_TEST(shape("1", {10, 1}) == "[19/20,3/2)");
  BOOST_TEST(shape("1.0e+02", {10, 2}) == "[199/2,105]");
  BOOST_TEST(shape("0", {10, 5}) == "[0,0]");
  BOOST_TEST(shape("0.25", {10, 1}) == "none");
  BOOST_TEST(shape("inf", {10, 1}) == "none");
}

BOOST_AUTO_TEST_CASE(binary_cells_cover_subnormals_and_overflow) {
  const rc::NumberFormat tiny{2, 3, 3};  // from 1/16 to 14
  BOOST_TEST(shape("0.0", tiny) == "[0,1/32]");
  BOOST_TEST(shape("-0.0", tiny) == "[-1/32,0)");
  BOOST_TEST(shape("0x1p-4", tiny) == "(1/32,3/32)");
  BOOST_TEST(shape("0.25", tiny) == "[7/32,9/32]");
  BOOST_TEST(shape("1.0", tiny) == "[15/16,9/8]");
  BOOST_TEST(shape("14.0", tiny) == "(13,15)");
  BOOST_TEST(shape("-inf", tiny) == ",-15]");
  BOOST_TEST(shape("0.06", tiny) == "(1/32,3/32)");
  for (const char* text : {"0.07", "0x1.1p0", "15.5", "16.0", "nan", "--1.0", ""}) {
    BOOST_TEST(shape(text, tiny) == "none", text);
  }
}

BOOST_AUTO_TEST_CASE(a_shortest_decimal_may_lie_on_the_wide_side_of_a_power_of_two) {
  const rc::NumberFormat binary64{2, 53, 1023};
  BOOST_TEST(shape("5.684341886080802e-14", binary64) == shape("0x1p-44", binary64));
  BOOST_TEST(shape("123456790.0", {2, 24, 127}) == "(123456788,123456796)");
}

BOOST_AUTO_TEST_SUITE_END()
