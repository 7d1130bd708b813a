#include "quadcert/audit/scan/guess.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace quadcert::detail::scan {
namespace {

using Doubles = std::vector<double>;

/// Monic polynomials with p[k+1] = (x - a[k]) p[k] - b[k] p[k-1]; b[0] is the weight's integral.
struct MonicRecurrence {
  Doubles a;
  Doubles b;
  explicit MonicRecurrence(int n) : a(static_cast<std::size_t>(n)), b(a) {}
};

/// One QR step with Wilkinson's shift on rows 0 … last, in the form that needs no square roots.
void rational_qr_step(Doubles& a, Doubles& b, std::size_t last) {
  const double half = (a[last - 1] - a[last]) / 2;
  const double root = std::copysign(std::sqrt(half * half + b[last]), half);
  const double shift = a[last] - b[last] / (half + root);
  double cos2 = 1;
  double sin2 = 0;
  double gamma = a[0] - shift;
  double pivot2 = gamma * gamma;
  for (std::size_t k = 1; k <= last; ++k) {
    const double off2 = b[k];
    const double radius2 = pivot2 + off2;
    if (k > 1) b[k - 1] = sin2 * radius2;
    const double old_cos2 = cos2;
    const double old_gamma = gamma;
    const double inverse_cos2 = radius2 / pivot2;
    cos2 = pivot2 / radius2;
    sin2 = off2 / radius2;
    gamma = cos2 * (a[k] - shift) - sin2 * old_gamma;
    a[k - 1] = old_gamma + a[k] - gamma;
    pivot2 = cos2 > 1e-300 ? gamma * gamma * inverse_cos2 : old_cos2 * off2;
  }
  b[last] = sin2 * pivot2;
  a[last] = shift + gamma;
}

Doubles jacobi_matrix_eigenvalues(MonicRecurrence matrix) {
  Doubles& a = matrix.a;
  for (std::size_t last = a.size() - 1; last > 0; --last) {
    for (int step = 0; step < 50 && matrix.b[last] > 1e-24; ++step) {
      rational_qr_step(a, matrix.b, last);
    }
  }
  std::sort(a.begin(), a.end());
  return std::move(a);
}

/// With a zero diagonal the polynomials are even or odd, so a quarter of the work gives x².
Doubles roots_of(const MonicRecurrence& recurrence) {
  const auto is_zero = [](double a) { return a == 0; };
  if (!std::all_of(recurrence.a.begin(), recurrence.a.end(), is_zero)) {
    return jacobi_matrix_eigenvalues(recurrence);
  }
  const Doubles& b = recurrence.b;
  const std::size_t n = b.size();
  MonicRecurrence squares(static_cast<int>(n / 2));
  for (std::size_t k = 0; k < n / 2; ++k) {
    const std::size_t j = 2 * k + n % 2;
    squares.a[k] = (j == 0 ? 0 : b[j]) + b[j + 1];
    if (k > 0) squares.b[k] = b[j - 1] * b[j];
  }
  Doubles roots(n, 0);
  std::size_t upper = (n + 1) / 2;
  for (const double square : jacobi_matrix_eigenvalues(squares)) {
    roots[upper] = std::sqrt(square);
    roots[n - 1 - upper] = -roots[upper];
    ++upper;
  }
  return roots;
}

/// Christoffel's sum of squares keeps even the tiniest weight relatively accurate.
GuessedRule gauss_rule_of(const MonicRecurrence& recurrence) {
  const auto& [a, b] = recurrence;
  const std::size_t n = a.size();
  GuessedRule rule{roots_of(recurrence), Doubles(n, 1)};
  Doubles previous(n, 0);
  Doubles current(n, 1);
  for (std::size_t k = 0; k + 1 < n; ++k) {
    const double back = std::sqrt(b[k]);
    const double scale = 1 / std::sqrt(b[k + 1]);
    for (std::size_t i = 0; i < n; ++i) {
      previous[i] = ((rule.nodes[i] - a[k]) * current[i] - back * previous[i]) * scale;
      rule.weights[i] += previous[i] * previous[i];
    }
    previous.swap(current);
  }
  for (double& weight : rule.weights) weight = b[0] / weight;
  return rule;
}

MonicRecurrence jacobi_coefficients(int n, double alpha, double beta) {
  MonicRecurrence recurrence(n);
  const double sum = alpha + beta;
  recurrence.a[0] = (beta - alpha) / (sum + 2);
  recurrence.b[0] =
      std::exp2(sum + 1) * std::tgamma(alpha + 1) * std::tgamma(beta + 1) / std::tgamma(sum + 2);
  for (std::size_t index = 1; index < recurrence.a.size(); ++index) {
    const auto k = static_cast<double>(index);
    const double s = 2 * k + sum;
    recurrence.a[index] = (beta - alpha) * sum / (s * (s + 2));
    recurrence.b[index] = 4 * k * (k + alpha) * (k + beta) / (s * s * (s + 1)) *
                          (index == 1 ? 1 : (k + sum) / (s - 1));
  }
  return recurrence;
}

/// The rule on the nodes -cos θ, for θ = π(first + 2i)/(2·parts). It integrates the cosine series
/// of degree up to `degree` whose terms `series` weighs.
template <class Series>
GuessedRule cosine_rule(int n, int first, int parts, const Series& series) {
  const int period = 4 * parts;
  Doubles cosines;
  for (int k = 0; k < period; ++k) cosines.push_back(std::cos(std::numbers::pi * k / (2 * parts)));
  GuessedRule rule;
  for (int angle = first; angle < first + 2 * n; angle += 2) {
    double sum = 1;
    for (int j = 1, at = 0; 2 * j <= parts; ++j) {
      for (at += 2 * angle; at >= period;) at -= period;
      sum -= series(j) * cosines[static_cast<std::size_t>(at)];
    }
    rule.nodes.push_back(-cosines[static_cast<std::size_t>(angle)]);
    rule.weights.push_back(2 * sum / parts);
  }
  return rule;
}

double even_cosine_moment(int j) { return 2.0 / (4 * j * j - 1); }

}  // namespace

GuessedRule guess_jacobi(int n, double alpha, double beta) {
  return gauss_rule_of(jacobi_coefficients(n, alpha, beta));
}

GuessedRule guess_laguerre(int n, double alpha) {
  MonicRecurrence recurrence(n);
  for (std::size_t index = 0; index < recurrence.a.size(); ++index) {
    const auto k = static_cast<double>(index);
    recurrence.a[index] = 2 * k + alpha + 1;
    recurrence.b[index] = index == 0 ? std::tgamma(alpha + 1) : k * (k + alpha);
  }
  return gauss_rule_of(recurrence);
}

GuessedRule guess_hermite(int n, double decay) {
  MonicRecurrence recurrence(n);
  for (std::size_t k = 0; k < recurrence.b.size(); ++k) {
    recurrence.b[k] =
        k == 0 ? std::sqrt(std::numbers::pi / decay) : static_cast<double>(k) / (2 * decay);
  }
  return gauss_rule_of(recurrence);
}

GuessedRule guess_lobatto(int n) {
  MonicRecurrence recurrence = jacobi_coefficients(n, 0, 0);
  recurrence.b.back() = (n - 1.0) / (2 * n - 3);
  return gauss_rule_of(recurrence);
}

GuessedRule guess_radau(int n, bool left) {
  MonicRecurrence recurrence = jacobi_coefficients(n, 0, 0);
  recurrence.a.back() = (left ? -n : n) / (2.0 * n - 1);
  return gauss_rule_of(recurrence);
}

// Laurie's method of mixed moments (Math. Comp. 66, 1997), for a zero diagonal. The trailing block
// of the Jacobi-Kronrod matrix must have the eigenvalues of the leading block of order m.
GuessedRule guess_kronrod(int n) {
  MonicRecurrence recurrence = jacobi_coefficients(n, 0, 0);
  const auto m = static_cast<std::size_t>(n / 2);
  Doubles& b = recurrence.b;
  // moments[k + 1] pairs the trailing block's polynomial k with Legendre's polynomial d - k. By
  // symmetry only the even antidiagonals d are not zero.
  Doubles moments(m + 2, 0);
  moments[1] = 1;
  for (std::size_t d = 2; d + 2 <= 2 * m; d += 2) {
    Doubles next(m + 2, 0);
    const auto change = [&](std::size_t k) {
      return b[m + 1 + k] * moments[k] - b[d - 1 - k] * moments[k + 1];
    };
    if (d < m) {
      next[d / 2 + 1] = b[m + 1 + d / 2] * moments[d / 2];
      for (std::size_t k = d / 2; k-- > 0;) next[k + 1] = next[k + 2] + change(k);
    } else {
      for (std::size_t k = d - m; k < d / 2; ++k) next[k + 2] = next[k + 1] - change(k);
      b[m + 1 + d / 2] = next[d / 2 + 1] / moments[d / 2];
    }
    moments.swap(next);
  }
  return gauss_rule_of(recurrence);
}

GuessedRule guess_clenshaw_curtis(int n) {
  GuessedRule rule = cosine_rule(
      n, 0, n - 1, [n](int j) { return even_cosine_moment(j) / (2 * j == n - 1 ? 2 : 1); });
  rule.weights.front() /= 2;
  rule.weights.back() /= 2;
  return rule;
}

GuessedRule guess_fejer(int n, bool first) {
  if (first) return cosine_rule(n, 1, n, even_cosine_moment);
  return cosine_rule(n, 2, n + 1, [n](int j) {
    return j == (n + 1) / 2 ? 1.0 / (2 * j - 1) : even_cosine_moment(j);
  });
}

GuessedRule guess_newton_cotes(int n, bool closed) {
  GuessedRule rule;
  for (int i = 0; i < n; ++i) rule.nodes.push_back((2.0 * i - (n - 1)) / (closed ? n - 1 : n + 1));
  const GuessedRule gauss = guess_jacobi(n, 0, 0);
  for (const double node : rule.nodes) {
    double weight = 0;
    for (std::size_t k = 0; k < gauss.nodes.size(); ++k) {
      double term = gauss.weights[k];
      for (const double other : rule.nodes) {
        if (other != node) term *= (gauss.nodes[k] - other) / (node - other);
      }
      weight += term;
    }
    rule.weights.push_back(weight);
  }
  return rule;
}

}  // namespace quadcert::detail::scan
