#pragma once

#include <concepts>
#include <string>

#include "quadcert/numeric/owners.hpp"

namespace quadcert::detail {

/// A ball that carries its working precision, so that formulas can be written with operators.
/// A result has the larger precision of its operands. Hot loops call Arb on plain Balls instead.
class Real {
 public:
  /// An exact integer. It has next to no precision, so it adopts that of the other operand.
  template <std::integral Int>
  Real(Int value) {
    if constexpr (std::is_signed_v<Int>) {
      arb_set_si(ball_, value);
    } else {
      arb_set_ui(ball_, value);
    }
  }
  Real() = default;
  template <std::integral Int>
  Real(Int value, slong prec) : Real(value) {
    prec_ = prec;
  }
  Real(double exact_value, slong prec);
  Real(arb_srcptr ball, slong prec) : ball_(ball), prec_(prec) {}
  Real(const fmpq* value, slong prec);
  static Real pi(slong prec);

  operator arb_ptr() { return ball_; }
  operator arb_srcptr() const { return ball_; }
  arb_ptr operator->() { return ball_; }
  arb_srcptr operator->() const { return ball_; }
  const Ball& ball() const { return ball_; }
  slong prec() const { return prec_; }

  Real& operator+=(const Real& other);
  Real& operator-=(const Real& other);
  Real& operator*=(const Real& other);
  Real& operator/=(const Real& other);

 private:
  Ball ball_;
  slong prec_ = 64;
};

// The templates outrank the built-in pointer arithmetic that the conversions would allow.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is an operator
#define QUADCERT_REAL_OPERATOR(op)                                                     \
  Real operator op(const Real& a, const Real& b);                                      \
  template <class R, std::integral Int>                                                \
  requires std::same_as<std::remove_cvref_t<R>, Real> Real operator op(R&& a, Int b) { \
    return static_cast<const Real&>(a) op Real(b, a.prec());                           \
  }                                                                                    \
  template <std::integral Int, class R>                                                \
  requires std::same_as<std::remove_cvref_t<R>, Real> Real operator op(Int a, R&& b) { \
    return Real(a, b.prec()) op static_cast<const Real&>(b);                           \
  }
// NOLINTEND(bugprone-macro-parentheses)
QUADCERT_REAL_OPERATOR(+)
QUADCERT_REAL_OPERATOR(-)
QUADCERT_REAL_OPERATOR(*)
QUADCERT_REAL_OPERATOR(/)
#undef QUADCERT_REAL_OPERATOR
Real operator-(const Real& a);

// Balls are not ordered: use arb_lt and its kin, which answer "proved" or "not proved".
bool operator==(const Real&, const Real&) = delete;
bool operator<(const Real&, const Real&) = delete;
bool operator>(const Real&, const Real&) = delete;
bool operator<=(const Real&, const Real&) = delete;
bool operator>=(const Real&, const Real&) = delete;

/// An Arb function of one argument, such as arb_erf, applied at the precision of x.
Real apply(void (*function)(arb_ptr, arb_srcptr, slong), const Real& x);
Real abs(const Real& x);
Real pow(const Real& base, const Real& exponent);
inline Real sqrt(const Real& x) { return apply(arb_sqrt, x); }
inline Real exp(const Real& x) { return apply(arb_exp, x); }
inline Real log(const Real& x) { return apply(arb_log, x); }
inline Real sin(const Real& x) { return apply(arb_sin, x); }
inline Real cos(const Real& x) { return apply(arb_cos, x); }
inline Real gamma(const Real& x) { return apply(arb_gamma, x); }

/// The double nearest to the midpoint: a guess, never a bound.
double midpoint_as_double(arb_srcptr x);

/// A ball as "[1.23 +/- 4e-5]", for messages and tests. The printed ball contains x.
std::string describe(arb_srcptr x, slong digits = 20);

}  // namespace quadcert::detail
