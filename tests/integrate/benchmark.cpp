// integrate() beside hand-written acb_calc_integrate callbacks, at 100 digits, in CPU time.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <functional>

#include "quadcert/expr/ball_step.hpp"
#include "quadcert/integrate/integral.hpp"

namespace {

using namespace quadcert::detail;

constexpr slong benchmark_digits = 100;

using HandWritten = void (*)(acb_ptr y, acb_srcptr x, int analytic, slong prec);

struct BenchmarkCase {
  const char* f;
  const char* weight;
  /// The callback's interval. Its tails are dropped without a bound.
  slong left;
  slong right;
  HandWritten callback;
};

void add_fraction(acb_ptr y, acb_srcptr x, slong numerator, slong denominator, slong prec) {
  acb_add_arb(y, x, Real(numerator, prec) / denominator, prec);
}

void times_exp_of_minus(acb_ptr y, acb_srcptr exponent, slong prec) {
  ComplexBall weight;
  acb_neg(weight, exponent);
  acb_exp(weight, weight, prec);
  acb_mul(y, y, weight, prec);
}

const std::vector<BenchmarkCase>& benchmark_cases() {
  static const std::vector<BenchmarkCase> cases = {
      {"exp(-1/x^2)", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int analytic, slong prec) {
         if (analytic == 0 && acb_contains_zero(x)) {
           Real edge(0, prec);
           acb_get_abs_ubound_arf(arb_midref(edge), x, prec);
           acb_zero(y);
           return arb_add_error(acb_realref(y), exp(-1 / (edge * edge)));
         }
         acb_inv(y, x, prec);
         acb_sqr(y, y, prec);
         acb_neg(y, y);
         acb_exp(y, y, prec);
       }},
      {"sin(x)/x", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int, slong prec) { acb_sinc(y, x, prec); }},
      {"abs(x-0.2)", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int analytic, slong prec) {
         add_fraction(y, x, -1, 5, prec);
         acb_real_abs(y, y, analytic, prec);
       }},
      {"sqrt(1-x^2)", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int analytic, slong prec) {
         acb_sqr(y, x, prec);
         acb_sub_ui(y, y, 1, prec);
         acb_neg(y, y);
         acb_real_sqrtpos(y, y, analytic, prec);
       }},
      {"sqrt(1.01-x)", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int analytic, slong prec) {
         add_fraction(y, x, -101, 100, prec);
         acb_neg(y, y);
         acb_sqrt_analytic(y, y, analytic, prec);
       }},
      {"sqrt(0.1*i-x)", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int analytic, slong prec) {
         acb_neg(y, x);
         arb_add(acb_imagref(y), acb_imagref(y), Real(1, prec) / 10, prec);
         acb_sqrt_analytic(y, y, analytic, prec);
       }},
      {"exp(110*i*x)", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int, slong prec) {
         acb_mul_ui(y, x, 110, prec);
         acb_mul_onei(y, y);
         acb_exp(y, y, prec);
       }},
      {"1/(1e-12+(x-0.3)^2)", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int, slong prec) {
         add_fraction(y, x, -3, 10, prec);
         acb_sqr(y, y, prec);
         add_fraction(y, y, 1, 1'000'000'000'000, prec);
         acb_inv(y, y, prec);
       }},
      {"sech(1000*(x-0.6))^6", "1", -1, 1,
       [](acb_ptr y, acb_srcptr x, int, slong prec) {
         add_fraction(y, x, -3, 5, prec);
         acb_mul_ui(y, y, 1000, prec);
         acb_sech(y, y, prec);
         acb_pow_ui(y, y, 6, prec);
       }},
      {"cos(x^3)", "hermite", -16, 16,
       [](acb_ptr y, acb_srcptr x, int, slong prec) {
         ComplexBall square;
         acb_sqr(square, x, prec);
         acb_mul(y, square, x, prec);
         acb_cos(y, y, prec);
         times_exp_of_minus(y, square, prec);
       }},
      {"cos(x^2)", "laguerre", 0, 240, [](acb_ptr y, acb_srcptr x, int, slong prec) {
         acb_sqr(y, x, prec);
         acb_cos(y, y, prec);
         times_exp_of_minus(y, x, prec);
       }}};
  return cases;
}

ComplexBall integrate_by_hand(BenchmarkCase example) {
  const slong goal = bits_for_integral_digits(benchmark_digits) + 8;
  Magnitude tolerance;
  mag_set_ui_2exp_si(tolerance, 1, -goal);
  ComplexBall result;
  const auto call = [](acb_ptr y, const acb_t x, void* state, slong order, slong prec) {
    static_cast<BenchmarkCase*>(state)->callback(y, x, static_cast<int>(order), prec);
    return 0;
  };
  acb_calc_integrate(result, call, &example, to_complex(Real(example.left)),
                     to_complex(Real(example.right)), goal, tolerance, nullptr, goal + 20);
  return result;
}

/// The least time of each in milliseconds. They take turns, so that a changing load is fair to
/// both. Each run starts without Arb's cached nodes if `cold`.
std::array<double, 2> least_cpu_times(bool cold,
                                      const std::array<std::function<void()>, 2>& works) {
  std::array<double, 2> least = {1e9, 1e9};
  for (std::size_t run = 0; run < 18; ++run) {
    if (cold) flint_cleanup();
    const std::clock_t start = std::clock();
    works.at(run % 2)();
    const double time = 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    least.at(run % 2) = std::min(least.at(run % 2), time);
  }
  return least;
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape): a failure should abort with its message
  fmt::print("{:32}{:>10}{:>10}{:>7}{:>14}\n", "100 digits, ms", "quadcert", "by hand", "ratio",
             "nodes cached");
  bool agree = true;
  for (const BenchmarkCase& example : benchmark_cases()) {
    ComplexBall ours;
    ComplexBall theirs;
    const auto run_ours = [&] {
      ours = integrate(Expression::parse(example.f, "f"), describe_measure({example.weight}),
                       {bits_for_integral_digits(benchmark_digits)})
                 .ball;
    };
    const auto run_theirs = [&] { theirs = integrate_by_hand(example); };
    const std::array<double, 2> cold = least_cpu_times(true, {run_ours, run_theirs});
    const std::array<double, 2> warm = least_cpu_times(false, {run_ours, run_theirs});
    fmt::print("{:23}{:9}{:10.1f}{:10.1f}{:7.2f}{:14.2f}\n", example.f, example.weight, cold[0],
               cold[1], cold[0] / cold[1], warm[0] / warm[1]);
    arb_add_error_2exp_si(acb_realref(theirs), -340);
    agree = agree && acb_overlaps(ours, theirs);
  }
  return agree ? 0 : 1;
}
