#include "claims/reading.hpp"

#include <boost/test/unit_test.hpp>

#include "claims/wording.hpp"
#include "claims_fixture.hpp"

BOOST_AUTO_TEST_SUITE(readings)

using namespace quadcert::detail;
using namespace quadcert::detail::claims;

std::string figure(const std::string& text) {
  const auto read = read_figure(text);
  if (!read) return "none";
  return read->value.text() + " by " + read->unit.text() + " in " + std::to_string(read->digits);
}

std::string verdict(const std::string& f, const std::string& printed,
                    const std::string& rest = "") {
  return verdict_on("quantity = 'value'\nf = '" + f + "'\nprinted = '" + printed + "'\n" + rest);
}

BOOST_AUTO_TEST_CASE(a_figure_knows_its_last_digit) {
  BOOST_TEST(figure("-24,965") == "-24965 by 1 in 5");
  BOOST_TEST(figure("1,234,567.5") == "2469135/2 by 1/10 in 8");
  BOOST_TEST(figure(".007") == "7/1000 by 1/1000 in 1");
  BOOST_TEST(figure("2.0") == "2 by 1/10 in 2");
  BOOST_TEST(figure("2.") == "2 by 1 in 1");
  BOOST_TEST(figure(" +1.2E3 ") == "1200 by 100 in 2");
  BOOST_TEST(figure("−3.2e−1") == "-8/25 by 1/100 in 2");
  for (const char* text : {"", "-", "1,5", "0,125", "1,23,456", "1.234,5", "1/3", "0x10", "1 2"}) {
    BOOST_TEST(figure(text) == "none", text);
  }
}

BOOST_AUTO_TEST_CASE(rounding_is_at_the_printed_digits) {
  BOOST_TEST(verdict("pi", "3.14") == "confirmed");
  BOOST_TEST(verdict("pi", "3.140") == "refuted");
  BOOST_TEST(verdict("pi", "3.141") == "refuted");
  BOOST_TEST(verdict("-pi", "-3.142") == "confirmed");
  BOOST_TEST(verdict("1/4", "0.2") == "confirmed");
  BOOST_TEST(verdict("1/4", "0.3") == "confirmed");
  BOOST_TEST(verdict("1/4 + 1e-900", "0.2") == "refuted");
}

BOOST_AUTO_TEST_CASE(a_bare_zero_is_exact) {
  for (const char* zero : {"0", " 0", "-0", "+0", "−0"}) {
    BOOST_TEST(verdict("1e-900", zero) == "refuted", zero);
  }
  BOOST_TEST(verdict("1e-900", "0.0") == "confirmed");
  BOOST_TEST(verdict("sqrt(8) - 2*sqrt(2)", "0") == "confirmed");
}

BOOST_AUTO_TEST_CASE(each_reading_has_its_edges) {
  const std::string about = "reading = 'about'\ntolerance = ";
  BOOST_TEST(verdict("-11", "-10", about + "'10%'") == "confirmed");
  BOOST_TEST(verdict("-11.001", "-10", about + "'10%'") == "refuted");
  BOOST_TEST(verdict("9.5", "10", about + "0.5") == "confirmed");
  BOOST_TEST(verdict("9.49", "10", about + "0.5") == "refuted");
  const std::string order = "reading = 'order'\nfactor = 10";
  BOOST_TEST(verdict("-10", "-1", order) == "confirmed");
  BOOST_TEST(verdict("1/10", "1", order) == "confirmed");
  BOOST_TEST(verdict("0.099", "1", order) == "refuted");
  BOOST_TEST(verdict("-1", "1", order) == "refuted");
  BOOST_TEST(verdict("1", "1", "reading = 'below'") == "refuted");
  BOOST_TEST(verdict("1", "1", "reading = 'above'") == "refuted");
  BOOST_TEST(verdict("1", "1", "reading = 'at-most'") == "confirmed");
  BOOST_TEST(verdict("1", "1", "reading = 'at-least'") == "confirmed");
  BOOST_TEST(verdict("2", "1", "reading = 'at-most'") == "refuted");
  BOOST_TEST(verdict("0", "1", "reading = 'at-least'") == "refuted");
}

BOOST_AUTO_TEST_CASE(cases_prove_only_what_the_scope_allows) {
  const std::string cases = "reading = 'below'\nfor.n = '1:5'\nscope = ";
  BOOST_TEST(verdict("n", "6", cases + "'finite'") == "confirmed");
  BOOST_TEST(verdict("n", "5", cases + "'finite'") == "refuted");
  BOOST_TEST(verdict("n", "6", cases + "'universal'") == "supported");
  BOOST_TEST(verdict("n", "5", cases + "'universal'") == "refuted");
  BOOST_TEST(verdict("n", "6", cases + "'asymptotic'") == "supported");
  BOOST_TEST(verdict("n", "5", cases + "'asymptotic'") == "undecided");
}

BOOST_AUTO_TEST_CASE(the_expected_verdict_is_not_read) {
  BOOST_TEST(verdict("pi", "3.14", "expect = 'refuted'") == "confirmed");
  BOOST_TEST(verdict("pi", "3.15", "expect = 'confirmed'") == "refuted");
}

BOOST_AUTO_TEST_CASE(only_proved_digits_are_shown) {
  Ball wide;
  arb_set_str(wide, "[1.2345 +/- 0.001]", 64);
  BOOST_TEST(number_text(enclosed_by(wide)) == "1.2");
  arb_set_str(wide, "[0 +/- 0.001]", 64);
  BOOST_TEST(number_text(enclosed_by(wide)).find("+/-") != std::string::npos);
  BOOST_TEST(number_text(123456789) == "123456789");
  BOOST_TEST(number_text(Constant::pi()) == "3.14159");
}

BOOST_AUTO_TEST_SUITE_END()
