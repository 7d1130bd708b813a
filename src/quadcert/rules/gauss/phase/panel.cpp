#include "quadcert/rules/gauss/phase/panel.hpp"

#include <algorithm>
#include <cmath>

namespace quadcert::detail {
namespace {

// Numbers that cancel against large parameters before they meet a series.
constexpr slong panel_prec = 256;
// The roots of a panel may drift by 2^-drift_bits of their spacing.
constexpr double drift_bits = 99;

Magnitude size_of(const Real& x) {
  Magnitude size;
  arb_get_mag(size, x);
  return size;
}

Real plus_or_minus(Real x, const Magnitude& error) {
  arb_add_error_mag(x, error);
  return x;
}

/// Bounding each divisor on its own keeps the lower bound positive where that of their product is
/// not.
Magnitude quotient_bound(const TaylorModel& above,
                         std::initializer_list<const TaylorModel*> divisors) {
  Magnitude bound = above.greatest();
  for (const TaylorModel* divisor : divisors) mag_div(bound, bound, divisor->least());
  return bound;
}

/// A quadratic in z, about the centre of a panel.
struct CentredQuadratic {
  Real value;
  Real slope;
  Real half_curvature;

  TaylorModel of(const TaylorModel& offset, const TaylorModel& offset_squared) const {
    return (offset.times(slope) + offset_squared.times(half_curvature)).plus(value);
  }
};

/// σ, and the numerator R̂ = λσ + νσ/2 + τσ′/2 - τ²/4 of the equation's normal form.
struct NormalForm {
  NormalForm(const Equation& equation, const Real& z) {
    const EquationBalls balls(equation, panel_prec);
    const int kappa = equation.bounded() ? 1 : 0;
    const Real nu(balls.nu, panel_prec);
    const Real tau = Real(balls.a, panel_prec) - nu * z;
    const Real factor = Real(balls.lambda, panel_prec) + nu / 2;
    sigma = {z * (1 - kappa * z), 1 - 2 * kappa * z, Real(-kappa, panel_prec)};
    numerator = {factor * sigma.value + tau * sigma.slope / 2 - tau * tau / 4,
                 factor * sigma.slope - nu * sigma.slope / 2 - kappa * tau + nu * tau / 2,
                 kappa * (nu - factor) - nu * nu / 4};
  }

  CentredQuadratic sigma;
  CentredQuadratic numerator;
};

}  // namespace

PhasePanel::PhasePanel(const Side& side, const RootGuesser& guesser, slong anchor, slong half_width)
    : anchor_(anchor), half_width_(half_width) {
  // The series converge out to the nearer end of the rule.
  const slong centre = anchor + half_width;
  const auto width = static_cast<double>(half_width);
  const auto distance = static_cast<double>(std::min(centre, side.equation.degree - centre));
  const auto length =
      static_cast<slong>((drift_bits + std::log2(width)) / std::log2(distance / width)) + 5;
  find_positions(side, guesser.at(static_cast<long double>(centre)), length);
  find_log_weights(side);
  find_nodes(side);
}

// Improves z(s) until Q, the frequency squared of the solutions in s, is all but the constant Ω².
void PhasePanel::find_positions(const Side& side, const RootGuess& centre, slong length) {
  constexpr int max_steps = 16;
  centre_ = Real(exact_ball(centre.z), panel_prec);
  const NormalForm form(side.equation, centre_);
  const Real omega = Real::pi(panel_prec) * (half_width_ + 1);
  const Real omega_squared = omega * omega;
  const Real half = Real(1, panel_prec) / 2;
  const double good_enough = std::exp2(-drift_bits) / static_cast<double>(half_width_);

  BallPolynomial line;
  arb_poly_set_coeff_arb(line, 1,
                         exact_ball(centre.spacing * static_cast<long double>(half_width_ + 1)));
  offset_ = TaylorModel(line, 2);
  double previous = INFINITY;
  slong terms = 2;
  for (int step = 0;; ++step) {
    const bool was_full = terms == length;
    terms = std::min(2 * terms - 1, length);
    offset_ = offset_.polynomial(terms);
    slope_ = offset_.derivative();
    const TaylorModel second = slope_.derivative();
    const TaylorModel offset_squared = offset_ * offset_;
    sigma_ = form.sigma.of(offset_, offset_squared);
    const TaylorModel slope_squared = slope_ * slope_;
    const TaylorModel sigma_squared = sigma_ * sigma_;
    const TaylorModel scaled_sigma = sigma_squared.times(omega_squared);
    const TaylorModel schwarzian =
        (slope_ * second.derivative() - (second * second).times(3 * half)).times(half);
    const TaylorModel above =
        slope_squared *
            (slope_squared * form.numerator.of(offset_, offset_squared) - scaled_sigma) +
        sigma_squared * schwarzian;
    const TaylorModel below = slope_squared * scaled_sigma;

    defect_ = quotient_bound(above.times(1 / omega_squared), {&sigma_, &sigma_, &slope_, &slope_});
    const double reached = mag_get_d(defect_);
    if (reached < good_enough || (was_full && reached > previous / 4) || step == max_steps) return;
    previous = reached;
    offset_ = offset_ - slope_ * above.approximately_over(below).integral().times(half);
  }
}

// The weight is a constant times W(z)·dz/ds, where W′/W = (p - qz)/σ.
void PhasePanel::find_log_weights(const Side& side) {
  const Equation& equation = side.equation;
  const Constant p = equation.a - (side.ends.near ? 2 : 1);
  const Constant q = equation.b ? p + *equation.b - (side.ends.far ? 2 : 1) : Constant(1);
  const Real slope = -q.enclose(panel_prec);
  const TaylorModel drift = offset_.times(slope).plus(p.enclose(panel_prec) + slope * centre_);
  const TaylorModel above = slope_ * slope_ * drift + sigma_ * slope_.derivative();
  const TaylorModel below = sigma_ * slope_;
  const TaylorModel derivative = above.approximately_over(below);
  log_weight_ = {derivative.integral(),
                 quotient_bound(derivative * below - above, {&sigma_, &slope_})};
}

void PhasePanel::find_nodes(const Side& side) {
  const Real scale = side.scale.enclose(panel_prec);
  if (!side.square_root) {
    node_.polynomial = offset_.times(scale).plus(scale * centre_ + side.origin);
    return;
  }
  const TaylorModel z = offset_.plus(centre_);
  const TaylorModel root = z.approximate_square_root();
  if (!arb_is_positive(root.at(0))) fail_to_isolate_roots();
  node_ = {root.times(scale), quotient_bound(root * root - z, {&root})};
  mag_mul(node_.error, node_.error, size_of(scale));
}

Anchor PhasePanel::attach(const Anchor& anchor) {
  const Real width(half_width_ + 1, TaylorModel::prec);
  const Real target = anchor.z - centre_;
  Real s = -half_width_ / width;
  for (int step = 0; step < 4; ++step) {
    s -= (offset_.at(s) - target) / slope_.at(s);
    mag_zero(arb_radref(s));
  }
  // Interval Newton: the anchor's own s is within anchor_error of the one just found.
  Magnitude reach;
  mag_set_ui_2exp_si(reach, 1, -60);
  const Magnitude anchor_error =
      size_of((offset_.at(s) - target) / slope_.at(plus_or_minus(s, reach)));
  anchor_s_ = s;
  mag_mul_2exp_si(s_error_, defect_, 1);
  mag_add(s_error_, s_error_, anchor_error);

  const slong last = roots().end - 1;
  const bool inside = arb_gt(plus_or_minus(s, reach), Real(-1)) &&
                      arb_lt(plus_or_minus(s_of(last), reach), Real(1));
  const bool in_domain = !mag_is_zero(sigma_.least()) && arb_is_positive(sigma_.at(0));
  if (!inside || !in_domain || !arb_is_positive(slope_.at(0)) || mag_cmp(s_error_, reach) >= 0) {
    fail_to_isolate_roots();
  }

  // Relative to the anchor's: the polynomial's error at both roots, the anchor's uncertain s, and
  // the drift 2Ω·defect of the amplitude squared.
  mag_mul_2exp_si(log_weight_.error, log_weight_.error, 1);
  mag_addmul(log_weight_.error, anchor_error, log_weight_.polynomial.derivative().greatest());
  mag_addmul(log_weight_.error, defect_, size_of(7 * width));
  const Real shift = anchor.log_weight - log_weight_.polynomial.at(s);
  log_weight_.polynomial = log_weight_.polynomial.plus(shift);
  for (Approximant* function : {&log_weight_, &node_}) {
    mag_addmul(function->error, s_error_, function->polynomial.derivative().greatest());
  }
  return {root(last), plus_or_minus(log_weight_.polynomial.at(s_of(last)), log_weight_.error)};
}

Real PhasePanel::s_of(slong index) const {
  return anchor_s_ + Real(index - anchor_, TaylorModel::prec) / (half_width_ + 1);
}

// The mean value form, since a plain evaluation would inflate the error from panel to panel.
Real PhasePanel::root(slong index) const {
  const Real s = s_of(index);
  return centre_ + offset_.at(s) +
         slope_.at(plus_or_minus(s, s_error_)) * plus_or_minus(0, s_error_);
}

BallPolynomial PhasePanel::in_u(const Approximant& function) const {
  constexpr slong prec = TaylorModel::prec + 32;
  BallPolynomial result = function.polynomial.plus(plus_or_minus(0, function.error)).terms();
  arb_poly_taylor_shift(result, result, s_of(roots().begin + half_width_), prec);
  const Real ratio = Real(half_width_, prec) / (half_width_ + 1);
  Real power = ratio;
  for (slong k = 1; k < result->length; ++k, power *= ratio) {
    arb_mul(result->coeffs + k, result->coeffs + k, power, prec);
  }
  return result;
}

BallPolynomial PhasePanel::node_in_u() const { return in_u(node_); }

BallPolynomial PhasePanel::log2_weight_in_u() const {
  BallPolynomial result = in_u(log_weight_);
  arb_poly_scalar_div(result, result, log(Real(2, panel_prec)), panel_prec);
  return result;
}

}  // namespace quadcert::detail
