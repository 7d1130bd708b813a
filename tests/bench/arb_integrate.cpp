// arb-integrate EXPR DIGITS integrates with a callback written for that integrand.
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>

#include "quadcert/numeric/real.hpp"
#include "quadcert/numeric/rounding/precision_loop.hpp"

namespace {

using namespace quadcert::detail;

/// `analytic` asks for a result that is not finite unless the function is analytic on x.
using Integrand = void (*)(acb_ptr y, acb_srcptr x, int analytic, slong prec);

struct HandWritten {
  Integrand integrand;
  /// A weight's tails are dropped here without a bound, which is good for 100 digits.
  slong left = -1;
  slong right = 1;
};

void set_ratio(arb_ptr y, slong numerator, slong denominator, slong prec) {
  arb_set_si(y, numerator);
  arb_div_si(y, y, denominator, prec);
}

void flat_at_zero(acb_ptr y, acb_srcptr x, int analytic, slong prec) {
  const bool at_zero = analytic == 0 && acb_is_real(x) && acb_contains_zero(x);
  acb_set(y, x);
  if (at_zero) {  // the value lies between 0 and that at the far end
    arb_get_abs_ubound_arf(arb_midref(acb_realref(y)), acb_realref(x), prec);
    mag_zero(arb_radref(acb_realref(y)));
  }
  acb_inv(y, y, prec);
  acb_sqr(y, y, prec);
  acb_neg(y, y);
  acb_exp(y, y, prec);
  if (at_zero) arb_union(acb_realref(y), acb_realref(y), Ball(), prec);
}

void cardinal_sine(acb_ptr y, acb_srcptr x, int /*analytic*/, slong prec) { acb_sinc(y, x, prec); }

void kink(acb_ptr y, acb_srcptr x, int analytic, slong prec) {
  acb_zero(y);
  set_ratio(acb_realref(y), 1, 5, prec);
  acb_sub(y, x, y, prec);
  acb_real_abs(y, y, analytic, prec);
}

void semicircle(acb_ptr y, acb_srcptr x, int analytic, slong prec) {
  acb_one(y);
  acb_submul(y, x, x, prec);
  acb_real_sqrtpos(y, y, analytic, prec);
}

void near_branch_point(acb_ptr y, acb_srcptr x, int analytic, slong prec) {
  acb_zero(y);
  set_ratio(acb_realref(y), 101, 100, prec);
  acb_sub(y, y, x, prec);
  acb_sqrt_analytic(y, y, analytic, prec);
}

void near_branch_cut(acb_ptr y, acb_srcptr x, int analytic, slong prec) {
  acb_zero(y);
  set_ratio(acb_imagref(y), 1, 10, prec);
  acb_sub(y, y, x, prec);
  acb_sqrt_analytic(y, y, analytic, prec);
}

void oscillation(acb_ptr y, acb_srcptr x, int /*analytic*/, slong prec) {
  acb_mul_ui(y, x, 110, prec);
  acb_mul_onei(y, y);
  acb_exp(y, y, prec);
}

void peak(acb_ptr y, acb_srcptr x, int /*analytic*/, slong prec) {
  acb_sqr(y, x, prec);
  acb_mul_ui(y, y, 1'000'000, prec);
  acb_add_ui(y, y, 1, prec);
  acb_inv(y, y, prec);
}

void narrow_pulse(acb_ptr y, acb_srcptr x, int /*analytic*/, slong prec) {
  acb_mul_ui(y, x, 1000, prec);
  acb_sub_ui(y, y, 600, prec);
  acb_sech(y, y, prec);
  acb_pow_ui(y, y, 6, prec);
}

/// cos(x·u)·exp(-u), where u is x to the given power.
template <ulong power>
void weighted_chirp(acb_ptr y, acb_srcptr x, int /*analytic*/, slong prec) {
  ComplexBall u;
  acb_pow_ui(u, x, power, prec);
  acb_mul(y, u, x, prec);
  acb_cos(y, y, prec);
  acb_neg(u, u);
  acb_exp(u, u, prec);
  acb_mul(y, y, u, prec);
}

int call_integrand(acb_ptr y, const acb_t x, void* integrand, slong order, slong prec) {
  (*static_cast<Integrand*>(integrand))(y, x, order != 0 ? 1 : 0, prec);
  return 0;
}

}  // namespace

int main(int count, char** arguments) {  // NOLINT(bugprone-exception-escape)
  std::map<std::string, HandWritten> integrands = {
      {"exp(-1/x^2)", {flat_at_zero}},
      {"sin(x)/x", {cardinal_sine}},
      {"abs(x-0.2)", {kink}},
      {"sqrt(1-x^2)", {semicircle}},
      {"sqrt(1.01-x)", {near_branch_point}},
      {"sqrt(0.1*i-x)", {near_branch_cut}},
      {"exp(110*i*x)", {oscillation}},
      {"1/(1+10^6*x^2)", {peak}},
      {"sech(1000*(x-0.6))^6", {narrow_pulse}},
      {"cos(x^3) --weight hermite", {weighted_chirp<2>, -16, 16}},
      {"cos(x^2) --weight laguerre", {weighted_chirp<1>, 0, 250}}};
  if (count != 3 || !integrands.contains(arguments[1])) return 2;
  const slong digits = std::atol(arguments[2]);
  const slong bits = bits_for_digits(digits);
  const slong goal = bits + 20;

  ComplexBall left;
  ComplexBall right;
  ComplexBall integral;
  Magnitude tolerance;
  HandWritten& example = integrands[arguments[1]];
  acb_set_si(left, example.left);
  acb_set_si(right, example.right);
  mag_set_ui_2exp_si(tolerance, 1, -goal);
  acb_calc_integrate(integral, call_integrand, &example.integrand, left, right, goal, tolerance,
                     nullptr, goal + 10);
  std::printf("%s\n", describe(acb_realref(integral), digits).c_str());
  return acb_rel_accuracy_bits(integral) >= bits ? 0 : 1;
}
