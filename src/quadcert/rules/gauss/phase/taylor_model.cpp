#include "quadcert/rules/gauss/phase/taylor_model.hpp"

#include <algorithm>

namespace quadcert::detail {
namespace {

Magnitude sum_of_sizes(const BallPolynomial& terms, slong from) {
  Magnitude sum;
  Magnitude size;
  for (slong k = from; k < terms->length; ++k) {
    arb_get_mag(size, terms->coeffs + k);
    mag_add(sum, sum, size);
  }
  return sum;
}

/// Σ |a_i| |b_j| over i + j ≥ length.
Magnitude dropped_products(const BallPolynomial& a, const BallPolynomial& b, slong length) {
  Magnitude dropped;
  Magnitude size;
  Magnitude tail = sum_of_sizes(b, length);  // of b, from index length - i
  for (slong i = 0; i < a->length; ++i) {
    arb_get_mag(size, a->coeffs + i);
    mag_addmul(dropped, size, tail);
    const slong joining = length - i - 1;
    if (joining < 0 || joining >= b->length) continue;
    arb_get_mag(size, b->coeffs + joining);
    mag_add(tail, tail, size);
  }
  return dropped;
}

}  // namespace

Magnitude TaylorModel::greatest() const { return sum_of_sizes(terms_, 0); }

Magnitude TaylorModel::least() const {
  Magnitude result;
  if (terms_->length > 0) arb_get_mag_lower(result, terms_->coeffs);
  mag_sub_lower(result, result, sum_of_sizes(terms_, 1));
  return result;
}

Real TaylorModel::at(const Real& s) const {
  Real value(0, prec_);
  arb_poly_evaluate_horner(value, terms_, s, prec_);
  return value;
}

TaylorModel operator+(const TaylorModel& a, const TaylorModel& b) {
  TaylorModel sum = a.blank();
  arb_poly_add(sum.terms_, a.terms_, b.terms_, a.prec_);
  return sum;
}

TaylorModel operator-(const TaylorModel& a, const TaylorModel& b) {
  TaylorModel difference = a.blank();
  arb_poly_sub(difference.terms_, a.terms_, b.terms_, a.prec_);
  return difference;
}

TaylorModel operator*(const TaylorModel& a, const TaylorModel& b) {
  TaylorModel product = a.blank();
  arb_poly_mullow_classical(product.terms_, a.terms_, b.terms_, product.length_, a.prec_);
  Real remainder;
  mag_set(arb_radref(remainder), dropped_products(a.terms_, b.terms_, product.length_));
  return product.plus(remainder);
}

TaylorModel TaylorModel::plus(const Real& constant) const {
  TaylorModel result = *this;
  Ball first;
  arb_poly_get_coeff_arb(first, terms_, 0);
  arb_add(first, first, constant, std::max(prec_, constant.prec()));
  arb_poly_set_coeff_arb(result.terms_, 0, first);
  return result;
}

TaylorModel TaylorModel::times(const Real& factor) const {
  TaylorModel result = blank();
  arb_poly_scalar_mul(result.terms_, terms_, factor, prec_);
  return result;
}

TaylorModel TaylorModel::polynomial(slong length, slong prec) const {
  TaylorModel result(terms_, length, prec);
  arb_poly_truncate(result.terms_, length);
  for (slong k = 0; k < result.terms_->length; ++k) mag_zero(arb_radref(result.terms_->coeffs + k));
  _arb_poly_normalise(result.terms_);
  return result;
}

TaylorModel TaylorModel::derivative() const {
  TaylorModel result = blank();
  arb_poly_derivative(result.terms_, terms_, prec_);
  return result;
}

TaylorModel TaylorModel::integral() const {
  TaylorModel result = blank();
  arb_poly_integral(result.terms_, terms_, prec_);
  return result;
}

TaylorModel TaylorModel::approximately_over(const TaylorModel& divisor) const {
  const TaylorModel above = midpoints();
  const TaylorModel below = divisor.midpoints();
  TaylorModel quotient = blank();
  if (below.terms_->length == 0) return quotient;
  arb_poly_fit_length(quotient.terms_, length_);
  arb_ptr term = quotient.terms_->coeffs;
  for (slong k = 0; k < length_; ++k) {
    arb_srcptr start = k < above.terms_->length ? above.terms_->coeffs + k : nullptr;
    const slong count = std::min(k, below.terms_->length - 1);
    arb_approx_dot(term + k, start, 1, below.terms_->coeffs + 1, 1,
                   term + std::max<slong>(k - 1, 0), -1, count, prec_);
    arf_div(arb_midref(term + k), arb_midref(term + k), arb_midref(below.terms_->coeffs), prec_,
            ARF_RND_NEAR);
  }
  _arb_poly_set_length(quotient.terms_, length_);
  return quotient.midpoints();
}

TaylorModel TaylorModel::approximate_square_root() const {
  TaylorModel root = blank();
  arb_poly_sqrt_series(root.terms_, midpoints().terms_, length_, prec_);
  return root.midpoints();
}

}  // namespace quadcert::detail
