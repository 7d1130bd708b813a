#include "quadcert/numeric/real.hpp"

#include <algorithm>
#include <memory>

namespace quadcert::detail {
namespace {

Real combine(void (*function)(arb_ptr, arb_srcptr, arb_srcptr, slong), const Real& a,
             const Real& b) {
  Real result(0, std::max(a.prec(), b.prec()));
  function(result, a, b, result.prec());
  return result;
}

}  // namespace

Real::Real(double exact_value, slong prec) : prec_(prec) { arb_set_d(ball_, exact_value); }

Real::Real(const fmpq* value, slong prec) : prec_(prec) { arb_set_fmpq(ball_, value, prec); }

Real Real::pi(slong prec) {
  Real result(0, prec);
  arb_const_pi(result, prec);
  return result;
}

Real& Real::operator+=(const Real& other) { return *this = combine(arb_add, *this, other); }
Real& Real::operator-=(const Real& other) { return *this = combine(arb_sub, *this, other); }
Real& Real::operator*=(const Real& other) { return *this = combine(arb_mul, *this, other); }
Real& Real::operator/=(const Real& other) { return *this = combine(arb_div, *this, other); }

Real operator+(const Real& a, const Real& b) { return combine(arb_add, a, b); }
Real operator-(const Real& a, const Real& b) { return combine(arb_sub, a, b); }
Real operator*(const Real& a, const Real& b) { return combine(arb_mul, a, b); }
Real operator/(const Real& a, const Real& b) { return combine(arb_div, a, b); }

Real operator-(const Real& a) {
  Real result = a;
  arb_neg(result, result);
  return result;
}

Real apply(void (*function)(arb_ptr, arb_srcptr, slong), const Real& x) {
  Real result(0, x.prec());
  function(result, x, x.prec());
  return result;
}

Real abs(const Real& x) {
  Real result = x;
  arb_abs(result, result);
  return result;
}

Real pow(const Real& base, const Real& exponent) { return combine(arb_pow, base, exponent); }

double midpoint_as_double(arb_srcptr x) { return arf_get_d(arb_midref(x), ARF_RND_NEAR); }

std::string describe(arb_srcptr x, slong digits) {
  const std::unique_ptr<char, void (*)(void*)> text(arb_get_str(x, digits, 0), flint_free);
  return text.get();
}

}  // namespace quadcert::detail
