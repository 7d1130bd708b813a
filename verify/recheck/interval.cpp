#include "recheck/interval.hpp"

#include <vector>

namespace quadcert::recheck {
namespace {

mpq_class to_fraction(mpfr_srcptr x) {
  mpq_class result;
  mpfr_get_q(result.get_mpq_t(), x);
  return result;
}

}  // namespace

Interval::Interval(const mpq_class& low, const mpq_class& high, long bits) : Interval(bits) {
  mpfr_set_q(low_, low.get_mpq_t(), MPFR_RNDD);
  mpfr_set_q(high_, high.get_mpq_t(), MPFR_RNDU);
}

Interval::Interval(const Interval& other) : Interval(other.bits()) {
  mpfr_set(low_, other.low_, MPFR_RNDD);
  mpfr_set(high_, other.high_, MPFR_RNDU);
}

Interval& Interval::operator=(Interval other) noexcept {
  mpfr_swap(low_, other.low_);
  mpfr_swap(high_, other.high_);
  return *this;
}

Interval Interval::pi(long bits) {
  Interval result(bits);
  mpfr_const_pi(result.low_, MPFR_RNDD);
  mpfr_const_pi(result.high_, MPFR_RNDU);
  return result;
}

// MPFR's comparisons give 0 for NaN, so strict ones never hold of an unknown end.
int Interval::side_of(const mpq_class& t) const {
  if (mpfr_cmp_q(low_, t.get_mpq_t()) > 0) return 1;
  return mpfr_cmp_q(high_, t.get_mpq_t()) < 0 ? -1 : 0;
}

int Interval::sign() const {
  if (mpfr_sgn(low_) > 0) return 1;
  return mpfr_sgn(high_) < 0 ? -1 : 0;
}

mpq_class Interval::low() const { return to_fraction(low_); }
mpq_class Interval::high() const { return to_fraction(high_); }

std::string Interval::approximate(long digits) const {
  std::vector<char> text(static_cast<std::size_t>(digits) + 40);
  mpfr_snprintf(text.data(), text.size(), "%.*Rg", static_cast<int>(digits), low_);
  return text.data();
}

Interval operator+(const Interval& a, const Interval& b) {
  Interval result(a.bits());
  mpfr_add(result.low_, a.low_, b.low_, MPFR_RNDD);
  mpfr_add(result.high_, a.high_, b.high_, MPFR_RNDU);
  return result;
}

Interval operator-(const Interval& a, const Interval& b) {
  Interval result(a.bits());
  mpfr_sub(result.low_, a.low_, b.high_, MPFR_RNDD);
  mpfr_sub(result.high_, a.high_, b.low_, MPFR_RNDU);
  return result;
}

Interval operator*(const Interval& a, const Interval& b) {
  Interval result(a.bits());
  if (!a.is_finite() || !b.is_finite()) return result;
  if (b.sign() != 0) {
    // The product is monotonic in a, and at each end of a the sign of that end picks an end of b.
    mpfr_srcptr least = b.sign() > 0 ? a.low_ : a.high_;
    mpfr_srcptr most = b.sign() > 0 ? a.high_ : a.low_;
    mpfr_mul(result.low_, least, mpfr_sgn(least) > 0 ? b.low_ : b.high_, MPFR_RNDD);
    mpfr_mul(result.high_, most, mpfr_sgn(most) > 0 ? b.high_ : b.low_, MPFR_RNDU);
    return result;
  }
  mpfr_mul(result.low_, a.low_, b.high_, MPFR_RNDD);
  mpfr_mul(result.high_, a.low_, b.low_, MPFR_RNDU);
  Interval other(a.bits());
  mpfr_mul(other.low_, a.high_, b.low_, MPFR_RNDD);
  mpfr_mul(other.high_, a.high_, b.high_, MPFR_RNDU);
  mpfr_min(result.low_, result.low_, other.low_, MPFR_RNDD);
  mpfr_max(result.high_, result.high_, other.high_, MPFR_RNDU);
  return result;
}

Interval operator/(const Interval& a, const Interval& b) {
  Interval reciprocal(a.bits());
  if (b.sign() == 0) return reciprocal;
  mpfr_ui_div(reciprocal.low_, 1, b.high_, MPFR_RNDD);
  mpfr_ui_div(reciprocal.high_, 1, b.low_, MPFR_RNDU);
  return a * reciprocal;
}

// The cosine moves no faster than its argument, which must be finite.
Interval cosine(const Interval& x) {
  Interval at_low(x.bits());
  mpfr_cos(at_low.low_, x.low_, MPFR_RNDD);
  mpfr_cos(at_low.high_, x.low_, MPFR_RNDU);
  return at_low + Interval(x.low() - x.high(), x.high() - x.low(), x.bits());
}

Interval Interval::increasing(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)) const {
  Interval result(bits());
  function(result.low_, low_, MPFR_RNDD);
  function(result.high_, high_, MPFR_RNDU);
  return result;
}

}  // namespace quadcert::recheck
