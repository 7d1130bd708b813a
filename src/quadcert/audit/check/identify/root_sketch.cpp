// Asymptotic formulas for the classical roots, polished by the recurrence where the degree is too
// low for them to tell one rule from another.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "quadcert/audit/check/identify/sketch.hpp"

namespace quadcert::detail::checking {
namespace {

bool is_worth_polishing(double degree, double largest_parameter) {
  return degree <= std::min(200 + 20 * largest_parameter, 5000.0);
}

/// Newton's method, kept to the right root by Sturm's count.
double polish_root(const std::vector<MonicStep>& steps, slong index, double x, double below,
                   double above) {
  slong under_below = 0;
  auto under_above = static_cast<slong>(steps.size());
  for (int attempt = 0; attempt < 100; ++attempt) {
    if (!(x > below && x < above)) x = (below + above) / 2;
    slong under = 0;
    double inverse = 0;  // p[k-1] / p[k]
    double slope = 0;    // of p[k] / p[k-1]
    double log_slope = 0;
    for (const MonicStep& step : steps) {
      const double ratio = x - step.centre - step.coupling * inverse;
      slope = 1 + step.coupling * inverse * inverse * slope;
      inverse = 1 / (ratio == 0 ? 1e-100 : ratio);
      log_slope += slope * inverse;
      under += inverse > 0 ? 1 : 0;
    }
    const double change = -1 / log_slope;
    (under > index ? above : below) = x;
    (under > index ? under_above : under_below) = under;
    const bool heads_for_it = under == (change < 0 ? index + 1 : index);
    if (above - below < 1e-15 * std::abs(x) + 1e-17) return x;
    if (heads_for_it && std::abs(change) < 1e-10 * std::abs(x) + 1e-14) return x + change;
    const bool is_trusted =
        attempt < 8 ? heads_for_it : under_above - under_below == 1 && attempt % 4 != 0;
    x = is_trusted ? x + change : (below + above) / 2;
  }
  return x;
}

}  // namespace

std::vector<MonicStep> jacobi_steps(slong n, double alpha, double beta) {
  const double sum = alpha + beta;
  std::vector<MonicStep> steps = {{(beta - alpha) / (sum + 2), 0}};
  steps.reserve(to_size(n));
  for (slong i = 1; i < n; ++i) {
    const auto k = static_cast<double>(i);
    const double s = 2 * k + sum;
    const double tail = i == 1 ? 1 : (k + sum) / (s - 1);
    steps.push_back({(beta - alpha) * sum / (s * (s + 2)),
                     4 * k * (k + alpha) * (k + beta) * tail / (s * s * (s + 1))});
  }
  return steps;
}

std::vector<MonicStep> laguerre_steps(slong n, double alpha) {
  std::vector<MonicStep> steps;
  steps.reserve(to_size(n));
  for (slong i = 0; i < n; ++i) {
    const auto k = static_cast<double>(i);
    steps.push_back({2 * k + alpha + 1, k * (k + alpha)});
  }
  return steps;
}

/// The formula is Gatteschi and Pittaluga's; it is exact for Chebyshev's four kinds.
double jacobi_root_sketch(slong n, double alpha, double beta, slong index) {
  if (alpha == beta && 2 * index + 1 == n) return 0;
  const auto degree = static_cast<double>(n);
  const double rho = degree + (alpha + beta + 1) / 2;
  const double phi = (static_cast<double>(n - index) + alpha / 2 - 0.25) * std::numbers::pi / rho;
  const double tangent = std::tan(phi / 2);
  const double bend = (0.25 - alpha * alpha) / tangent - (0.25 - beta * beta) * tangent;
  const double guess = std::cos(phi + bend / (4 * rho * rho));
  const bool is_chebyshev = std::abs(alpha) == 0.5 && std::abs(beta) == 0.5;
  if (is_chebyshev || !is_worth_polishing(degree, std::max(alpha, beta))) return guess;
  return polish_root(jacobi_steps(n, alpha, beta), index, guess, -1, 1);
}

/// The formula is Tricomi's.
double laguerre_root_sketch(slong n, double alpha, slong index) {
  const auto degree = static_cast<double>(n);
  const double nu = 4 * degree + 2 * alpha + 2;
  const double target = (4 * static_cast<double>(n - index) - 1) * std::numbers::pi / nu;
  double angle = std::min(std::cbrt(6 * target) * 1.1, std::numbers::pi);
  for (int step = 0; step < 6; ++step) {
    angle -= (angle - std::sin(angle) - target) / (1 - std::cos(angle));
  }
  const double cosine = std::cos(angle / 2);
  const double rest = 1 - cosine * cosine;
  const double guess =
      nu * cosine * cosine - (1.25 / (rest * rest) - 1 / rest - 1 + 3 * alpha * alpha) / (3 * nu);
  if (!is_worth_polishing(degree, alpha)) return guess;
  return polish_root(laguerre_steps(n, alpha), index, guess, 0, nu + 2);
}

}  // namespace quadcert::detail::checking
