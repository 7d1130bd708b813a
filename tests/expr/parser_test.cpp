#include <boost/test/unit_test.hpp>

#include "expr/random_expression.hpp"
#include "quadcert/errors.hpp"
#include "quadcert/expr/parse_constant.hpp"

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(parser)

std::string complaint(const std::string& text) {
  try {
    Expression::parse(text, "f");
  } catch (const quadcert::InputError& error) {
    return error.what();
  }
  return "accepted";
}

BOOST_AUTO_TEST_CASE(operators_bind_as_in_mathematics) {
  const std::vector<std::pair<const char*, const char*>> cases = {{"-x^2", "-9"},
                                                                  {"2^x^2", "512"},
                                                                  {"2**-x", "1/8"},
                                                                  {"x-1-1", "1"},
                                                                  {"x/2/3", "1/2"},
                                                                  {"1+2*x", "7"},
                                                                  {"--x", "3"},
                                                                  {"2*-x", "-6"},
                                                                  {" .5 + 2. ", "5/2"},
                                                                  {"−x×π/pi", "-3"},
                                                                  {"max(x,4)-min(x,1)", "3"},
                                                                  {"ceil(x/2)", "2"}};
  for (const auto& example : cases) {
    const auto value = Expression::parse(example.first, "f").evaluate_exactly(3);
    BOOST_TEST((value ? value->text() : "none") == example.second);
  }
}

BOOST_AUTO_TEST_CASE(errors_point_at_their_column) {
  BOOST_TEST(
      complaint("1/(1+25x^2)") ==
      "in f, column 8: missing operator; to multiply, write 25*x\n  1/(1+25x^2)\n         ^");
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"sin(x", "column 4: this '(' is never closed"},
      {"x)", "column 2: this ')' closes nothing"},
      {"x+", "column 3: expected a number"},
      {"π*sine(x)", "column 3: unknown function 'sine'; did you mean"},
      {"arctan(x)", "asin, acos, atan"},
      {"y", "the names here are x"},
      {"sin x", "write sin(x)"},
      {"T(x)", "write T(k,x)"},
      {"T(1.5,x)", "column 3: the degree must be an integer"},
      {"|x|", "write abs(x)"},
      {"x/(1-1)", "column 2: division by zero"},
      {"x+log2(0)", "column 3: the logarithm of zero"},
      {" ", "is empty"}};
  for (const auto& example : cases) {
    const std::string message = complaint(example.first);
    BOOST_TEST(message.find(example.second) != std::string::npos, message);
  }
}

BOOST_AUTO_TEST_CASE(limits_are_kept_exactly) {
  const auto nested = [](std::size_t n) { return std::string(n, '(') + "x" + std::string(n, ')'); };
  BOOST_TEST(complaint(nested(200)) == "accepted");
  BOOST_TEST(complaint(nested(201)).find("nested more than 200") != std::string::npos);
  BOOST_TEST(complaint(std::string(5000, '-') + "x").find("nested more") != std::string::npos);
  BOOST_TEST(complaint(std::string(100'001, '1')).find("longer than") != std::string::npos);
  std::string sum = "-x";
  for (int term = 0; term < 4999; ++term) sum += "+x";
  BOOST_TEST(complaint(sum) == "accepted");
  BOOST_TEST(complaint(sum + "+x").find("more than 10000") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(bound_names_are_constants) {
  BOOST_TEST(parse_constant("L*N^(1/3)+L(1,N)", "f", {{"N", 1}, {"L", 3}, {"N", 8}}).text() ==
             "-1");
  BOOST_TEST(mentions_name("2*N", "N"));
  BOOST_TEST(!mentions_name("NaN+1e5", "N"));
}

BOOST_AUTO_TEST_CASE(polynomials_have_their_coefficients) {
  const auto polynomial = [](const char* text) {
    return Expression::parse(text, "f").polynomial();
  };
  for (const char* zero :
       {"T(3,x)-4*x^3+3*x", "P(2,2*x)-6*x*x+1/2", "H(3,x)/4-2*x^3+3*x", "L(2,x)-(x^2-4*x+2)/2"}) {
    const auto p = polynomial(zero);
    BOOST_TEST((p && fmpq_poly_is_zero(*p)), zero);
  }
  for (const char* other : {"1/x", "x^-1", "pi*x", "abs(x)", "i*x", "(x^999)^999"}) {
    BOOST_TEST(!polynomial(other), other);
  }
}

BOOST_AUTO_TEST_SUITE_END()
