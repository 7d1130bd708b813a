#include "quadcert/rules/derived/stieltjes.hpp"

#include <algorithm>

namespace quadcert::detail {
namespace {

slong stieltjes_length(slong m) { return (m + 1) / 2 + 1; }

/// f_k/f_(k-1) in the series ₂F₁(1/2, m + 1; m + 3/2; u), whose reciprocal gives E.
Rational second_kind_ratio(slong m, slong k) {
  return make_rational((2 * k - 1) * (m + k), to_size(k * (2 * m + 2 * k + 1)));
}

/// Whether a Newton correction is lost in its own radius or in the last bits of the angle.
bool is_rounding_noise(const Real& correction) {
  return arb_rel_accuracy_bits(correction) <= 4 ||
         arf_cmpabs_2exp_si(arb_midref(correction), 4 - correction.prec()) < 0;
}

/// exp(i(top - 2k)θ) for 2k ≤ top, each as a product from two short tables of powers. Horner's
/// rule would lose half a bit a term to the corners of the complex boxes.
class Harmonics {
 public:
  Harmonics(slong top, const Real& angle)
      : prec_(angle.prec()),
        side_(static_cast<slong>(n_sqrt(to_size(top / 2))) + 1),
        small_steps_(to_size(side_ + 1)),
        large_steps_(to_size(side_)) {
    ComplexBall step;
    arb_sin_cos(acb_imagref(step), acb_realref(step), -2 * angle, prec_);
    _acb_vec_set_powers(raw(small_steps_), step, side_ + 1, prec_);
    _acb_vec_set_powers(raw(large_steps_), small_steps_.back(), side_, prec_);
    arb_sin_cos(acb_imagref(first_), acb_realref(first_), top * angle, prec_);
  }

  Real cosine_sum(const std::vector<Ball>& coefficients) const {
    return {acb_realref(sum(coefficients)), prec_};
  }
  Real sine_sum(const std::vector<Ball>& coefficients) const {
    return {acb_imagref(sum(coefficients)), prec_};
  }

 private:
  ComplexBall sum(const std::vector<Ball>& coefficients) const {
    const auto length = static_cast<slong>(coefficients.size());
    ComplexBall total;
    ComplexBall part;
    for (slong k = 0; k < length; k += side_) {
      const slong count = std::min(side_, length - k);
      arb_srcptr block = raw(coefficients) + k;
      arb_dot(acb_realref(part), nullptr, 0, block, 1, acb_realref(raw(small_steps_)), 2, count,
              prec_);
      arb_dot(acb_imagref(part), nullptr, 0, block, 1, acb_imagref(raw(small_steps_)), 2, count,
              prec_);
      acb_addmul(total, part, large_steps_[to_size(k / side_)], prec_);
    }
    acb_mul(total, total, first_, prec_);
    return total;
  }

  slong prec_;
  slong side_;
  std::vector<ComplexBall> small_steps_;
  std::vector<ComplexBall> large_steps_;
  ComplexBall first_;
};

}  // namespace

RationalPolynomial exact_stieltjes_polynomial(slong m) {
  const slong length = stieltjes_length(m);
  RationalPolynomial series;
  Rational term = make_rational(1);
  for (slong k = 0; k < length; ++k) {
    fmpq_poly_set_coeff_fmpq(series, k, term);
    fmpq_mul(term, term, second_kind_ratio(m, k + 1));
  }
  fmpq_poly_inv_series(series, series, length);

  RationalPolynomial sum;
  RationalPolynomial summand;
  IntegerPolynomial chebyshev;
  for (slong k = 0; k < length; ++k) {
    fmpq_poly_get_coeff_fmpq(term, series, k);
    if (2 * k == m + 1) fmpq_div_2exp(term, term, 1);
    fmpz_poly_chebyshev_t(chebyshev, to_size(m + 1 - 2 * k));
    fmpq_poly_set_fmpz_poly(summand, chebyshev);
    fmpq_poly_scalar_mul_fmpq(summand, summand, term);
    fmpq_poly_add(sum, sum, summand);
  }
  return sum;
}

StieltjesFunction::StieltjesFunction(slong m, slong prec)
    : degree_(m + 1), prec_(prec), cosine_coefficients_(to_size(stieltjes_length(m))) {
  const slong length = stieltjes_length(m);
  const auto bits = static_cast<slong>(FLINT_BIT_COUNT(to_size(length)));
  const slong guarded = prec + 16 + bits * bits;  // each step of the inversion loses about `bits`
  std::vector<Ball> series;
  Real term(1, guarded);
  for (slong k = 0; k < length; ++k) {
    series.push_back(term.ball());
    term *= Real(second_kind_ratio(m, k + 1), guarded);
  }
  _arb_poly_inv_series(raw(cosine_coefficients_), raw(series), length, length, guarded);

  Real curvature(0, 64);
  for (slong k = 0; k < length; ++k) {
    const slong frequency = degree_ - 2 * k;
    Ball& coefficient = cosine_coefficients_[to_size(k)];
    arb_set_round(coefficient, coefficient, prec);
    if (frequency == 0) arb_mul_2exp_si(coefficient, coefficient, -1);
    const Real scaled = Real(coefficient, prec) * frequency;
    sine_coefficients_.push_back(scaled.ball());
    curvature += abs(scaled) * frequency;
  }
  arb_get_mag(curvature_, curvature);
}

Real StieltjesFunction::value(const Real& angle) const {
  return Harmonics(degree_, angle).cosine_sum(cosine_coefficients_);
}

std::optional<StieltjesFunction::Root> StieltjesFunction::root_near(const Real& guess) const {
  constexpr slong least_prec = 128;
  constexpr int max_steps = 60;
  Real point(guess, std::min(prec_, least_prec));
  for (int step = 0; step < max_steps; ++step) {
    mag_zero(arb_radref(point));
    const Harmonics harmonics(degree_, point);
    const Real residual = harmonics.cosine_sum(cosine_coefficients_);
    Real derivative = -harmonics.sine_sum(sine_coefficients_);
    Real correction = residual / derivative;
    if (!arb_is_finite(correction)) {
      if (point.prec() == prec_) return {};
      point = Real(point, std::min(prec_, 2 * point.prec()));
    } else if (point.prec() < prec_ || !is_rounding_noise(correction)) {
      mag_zero(arb_radref(correction));
      const slong good_bits =
          std::min(point.prec(), -arf_abs_bound_lt_2exp_si(arb_midref(correction)));
      const slong next_prec = std::clamp(4 * good_bits, point.prec(), prec_);
      point = Real(point, next_prec) - correction;
    } else {
      // One step of interval Newton, on a neighbourhood of twice the correction.
      Magnitude reach;
      Magnitude drift;
      arb_get_mag(reach, correction);
      mag_mul_2exp_si(reach, reach, 1);
      mag_mul(drift, reach, curvature_);
      arb_add_error_mag(derivative, drift);
      correction = residual / derivative;
      arb_get_mag(drift, correction);
      if (!mag_is_finite(drift) || mag_cmp(drift, reach) > 0) return {};
      return Root{point - correction, derivative};
    }
  }
  return {};
}

}  // namespace quadcert::detail
