#include "quadcert/expr/evaluator.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <complex>

#include "expr/random_expression.hpp"
#include "quadcert/expr/structure.hpp"

using namespace quadcert::detail;
using namespace quadcert::testing;

BOOST_AUTO_TEST_SUITE(evaluator)

using Complex = std::complex<double>;

ComplexBall box(double centre, double real_radius, double imaginary_radius) {
  ComplexBall z;
  acb_set_d(z, centre);
  mag_set_d(arb_radref(acb_realref(z)), real_radius);
  mag_set_d(arb_radref(acb_imagref(z)), imaginary_radius);
  return z;
}

BOOST_AUTO_TEST_CASE(functions_agree_with_the_standard_library) {
  for (const Complex z : {Complex(0.3, 0), Complex(-1.7, 0.4), Complex(0.6, -2)}) {
    const std::vector<std::pair<const char*, Complex>> cases = {
        {"sqrt(x)", sqrt(z)},
        {"log10(x)", log10(z)},
        {"tan(x)", tan(z)},
        {"cot(x)", 1.0 / tan(z)},
        {"sec(x)", 1.0 / cos(z)},
        {"csc(x)", 1.0 / sin(z)},
        {"sech(x)", 1.0 / cosh(z)},
        {"coth(x)", 1.0 / tanh(z)},
        {"csch(x)", 1.0 / sinh(z)},
        {"asin(x)", asin(z)},
        {"acos(x)", acos(z)},
        {"atan(x)", atan(z)},
        {"asinh(x)", asinh(z)},
        {"acosh(x)", acosh(z)},
        {"atanh(x)", atanh(z)},
        {"abs(x)", abs(z)},
        {"x^x", pow(z, z)},
        {"x^(-3/2)", pow(z, -1.5)},
        {"1-cos(x)", 1.0 - cos(z)},
        {"cos(x)-1", cos(z) - 1.0},
        {"1-cosh(x)", 1.0 - cosh(z)},
        {"cosh(x)-1", cosh(z) - 1.0},
        {"sin(x)/x", sin(z) / z},
        {"2^x", pow(2.0, z)},
        {"expm1(x)+log1p(x)", exp(z) - 1.0 + log(1.0 + z)},
        {"factorial(x)/gamma(x)", z}};
    ComplexBall x;
    acb_set_d_d(x, z.real(), z.imag());
    for (const auto& example : cases) {
      const ComplexBall y = Expression::parse(example.first, "f").evaluate(x, 80);
      const Complex found(midpoint_as_double(acb_realref(y)), midpoint_as_double(acb_imagref(y)));
      BOOST_TEST(abs(found - example.second) < 1e-13, example.first << " at " << z);
    }
  }
}

BOOST_AUTO_TEST_CASE(every_kind_of_singularity_is_noticed) {
  // Each has a singularity at 0 or ±i/2, inside the first box and outside the second.
  for (const char* text :
       {"1/x",         "x^-2",       "sqrt(x)",      "sqrt(-x)",     "log(x)",      "x^pi",
        "x^x",         "abs(x)",     "sign(x)",      "floor(x/4)",   "max(x,0)",    "asin(1-x/4)",
        "acos(x/4-1)", "acosh(1+x)", "atanh(1-x/4)", "atan(2*x)",    "asinh(2*x)",  "tan(pi/2+x/2)",
        "tanh(pi*x)",  "sech(pi*x)", "gamma(x)",     "abs(x+i/2)",   "sign(x+i/2)", "sqrt(i*x-1)",
        "0*(1/x)",     "sin(1/x)",   "atan(1/x)",    "sqrt(x^2+1/4)"}) {
    ExpressionEvaluator evaluator(Expression::parse(text, "f"), 64);
    BOOST_TEST(!acb_is_finite(evaluator.analytic(box(0.01, 0.1, 0.6)).ball), text);
    BOOST_TEST(acb_is_finite(evaluator.analytic(box(1.3, 0.01, 0.01)).ball), text);
  }
}

BOOST_AUTO_TEST_CASE(boxes_contain_exact_and_ball_values_and_parity_holds) {
  std::mt19937_64 random(7);
  int compared = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const std::string text = random_expression(random, 1 + trial % 3, all_patterns());
    const Expression f = Expression::parse(text, "f");
    const Rational x = make_rational(static_cast<slong>(random() % 81) - 40, 16);
    const ComplexBall value = f.evaluate(Real(x, 200), 200);
    if (!acb_is_finite(value)) continue;
    if (const auto exact = f.evaluate_exactly(x)) {
      BOOST_TEST(acb_overlaps(value, to_complex(exact->enclose(100))), text);
    }
    const double radius = std::exp2(-static_cast<double>(random() % 8));
    ExpressionEvaluator evaluator(f, 64);
    for (const bool analytic : {false, true}) {
      const ComplexBall wide = box(fmpq_get_d(x) + 0.9 * radius, radius, analytic ? radius : 0);
      const BallValue& range = analytic ? evaluator.analytic(wide) : evaluator.value(wide);
      if (!acb_is_finite(range.ball)) continue;
      ++compared;
      BOOST_TEST(acb_overlaps(range.ball, value), text);
      BOOST_TEST((!range.real || arb_contains_zero(acb_imagref(value))), text);
    }
    if (const Parity parity = parity_of(f.tape()); parity != Parity::unknown) {
      ComplexBall mirrored = f.evaluate(-Real(x, 200), 200);
      if (parity == Parity::odd) acb_neg(mirrored, mirrored);
      BOOST_TEST(acb_overlaps(mirrored, value), text);
    }
  }
  BOOST_TEST(compared > 3000);
}

BOOST_AUTO_TEST_CASE(odd_functions_stay_odd_on_their_cuts) {
  for (const char* text : {"asin(x)", "atan(i*x)", "asinh(i*x)"}) {
    const Expression f = Expression::parse(text, "f");
    ComplexBall sum;
    acb_add(sum, f.evaluate(Real(2), 64), f.evaluate(Real(-2), 64), 64);
    BOOST_TEST((acb_is_finite(sum) && acb_contains_zero(sum)), text);
  }
}

BOOST_AUTO_TEST_SUITE_END()
