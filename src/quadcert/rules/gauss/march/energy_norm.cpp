#include "quadcert/rules/gauss/march/energy_norm.hpp"

#include "quadcert/rules/gauss/root_index.hpp"

namespace quadcert::detail {
namespace {

// R cancels by up to the square of the largest parameter; the rest needs few bits.
constexpr slong cancelling_prec = 128;
constexpr slong norm_prec = 53;

Magnitude least_of(arb_srcptr x, arb_srcptr y) {
  Magnitude first;
  Magnitude second;
  arb_get_mag_lower(first, x);
  arb_get_mag_lower(second, y);
  mag_min(first, first, second);
  return first;
}

Magnitude greatest_of(arb_srcptr x, arb_srcptr y) {
  Magnitude first;
  Magnitude second;
  arb_get_mag(first, x);
  arb_get_mag(second, y);
  mag_max(first, first, second);
  return first;
}

}  // namespace

Magnitude NormAtPoint::relative_radius(const Jet& jet) const {
  Ball momentum;
  Ball height;
  arb_mul_arf(momentum, sigma, arb_midref(jet.slope), norm_prec);
  arb_addmul_arf(momentum, g, arb_midref(jet.value), norm_prec);
  arb_mul_arf(height, root_r, arb_midref(jet.value), norm_prec);
  Magnitude size;
  Magnitude part;
  arb_get_mag_lower(size, momentum);
  arb_get_mag_lower(part, height);
  mag_max(size, size, part);

  Magnitude error;
  arb_get_mag(error, g);
  arb_get_mag(part, root_r);
  mag_add(error, error, part);
  mag_mul(error, error, arb_radref(jet.value));
  arb_get_mag(part, sigma);
  mag_addmul(error, part, arb_radref(jet.slope));
  mag_div(error, error, size);
  return error;
}

EnergyNorm::EnergyNorm(const Equation& equation) : equation_(equation, 2 * cancelling_prec) {
  constexpr slong prec = 2 * cancelling_prec;
  const int kappa = equation_.bounded ? 1 : 0;
  const Real g_at_zero = (Real(equation_.a, prec) - 1) / 2;
  const Real g_slope = kappa - Real(equation_.nu, prec) / 2;
  const Real sigma_factor = Real(equation_.lambda, prec) - g_slope;
  const Real curvature = kappa * sigma_factor + g_slope * g_slope;
  if (!arb_is_positive(curvature)) fail_to_isolate_roots();
  const Real vertex = (sigma_factor / 2 - g_at_zero * g_slope) / curvature;
  const Real peak = curvature * vertex * vertex - g_at_zero * g_at_zero;
  g_at_zero_ = g_at_zero.ball();
  g_slope_ = g_slope.ball();
  arb_set_round(curvature_, curvature, cancelling_prec);
  arb_set_round(vertex_, vertex, cancelling_prec);
  arb_set_round(peak_, peak, cancelling_prec);
  arb_sqrt(root_of_peak_, peak_, norm_prec);
}

NormAtPoint EnergyNorm::at(arb_srcptr z) const {
  NormAtPoint point;
  equation_.sigma(point.sigma, z, norm_prec);
  arb_set(point.g, g_at_zero_);
  arb_addmul(point.g, g_slope_, z, norm_prec);

  Ball past_vertex;
  arb_sub(past_vertex, z, vertex_, cancelling_prec);
  Ball square;
  arb_sqr(square, past_vertex, cancelling_prec);
  arb_set(point.root_r, peak_);
  arb_submul(point.root_r, curvature_, square, norm_prec);
  if (!arb_is_positive(point.root_r) || !arb_is_positive(point.sigma)) fail_to_isolate_roots();
  arb_sqrt(point.root_r, point.root_r, norm_prec);

  if (arb_is_negative(past_vertex)) {
    point.gain = point.root_r;
  } else {
    arb_div(point.gain, peak_, point.root_r, norm_prec);
    if (!arb_is_positive(past_vertex)) arb_union(point.gain, point.gain, point.root_r, norm_prec);
  }
  return point;
}

// σ and R are concave and g is linear, so the two ends bound them; and σ ≤ z.
ErrorSpread::ErrorSpread(const EnergyNorm& norm, const NormAtPoint& left, const NormAtPoint& right,
                         arb_srcptr right_z, const Magnitude& relative_error) {
  const Magnitude least_root_r = least_of(left.root_r, right.root_r);
  const Magnitude greatest_g = greatest_of(left.g, right.g);

  arb_get_mag(value_weight_, norm.root_of_peak());
  mag_add(value_weight_, value_weight_, greatest_g);
  mag_div(value_weight_, value_weight_, least_of(left.sigma, right.sigma));

  arb_get_mag(value_error_, right_z);
  mag_div(value_error_, value_error_, least_root_r);
  mag_mul(value_error_, value_error_, relative_error);

  mag_div(slope_error_, greatest_g, least_root_r);
  mag_add_ui(slope_error_, slope_error_, 1);
  mag_mul(slope_error_, slope_error_, relative_error);
}

void ErrorSpread::widen(Jet& jet) const {
  Magnitude size;
  Magnitude value_size;
  arb_get_mag(size, jet.slope);
  arb_get_mag(value_size, jet.value);
  mag_addmul(size, value_weight_, value_size);
  mag_addmul(arb_radref(jet.value), value_error_, size);
  mag_addmul(arb_radref(jet.slope), slope_error_, size);
}

}  // namespace quadcert::detail
