#include "claims/polynomial_sum.hpp"

#include <set>
#include <string>
#include <utility>

#include "quadcert/integrate/moments.hpp"
#include "quadcert/rules/elementary/cosine_sums.hpp"

namespace quadcert::detail::claims {
namespace {

constexpr slong max_exact_gauss_size = 200;

/// ∫ W p q / ∫ W q², if it is found to be rational.
std::optional<Rational> component_along(const WeightFunction& weight, const RationalPolynomial& p,
                                        const RationalPolynomial& q) {
  RationalPolynomial product;
  fmpq_poly_mul(product, p, q);
  const std::optional<Constant> above = integrate_polynomial(product, weight);
  fmpq_poly_mul(product, q, q);
  const std::optional<Constant> below = integrate_polynomial(product, weight);
  if (!above || !below) return {};
  return (*above / *below).rational();
}

/// The monic orthogonal polynomial of degree n, by the Stieltjes procedure.
std::optional<RationalPolynomial> orthogonal_polynomial(const WeightFunction& weight, slong n) {
  RationalPolynomial previous;
  RationalPolynomial current;
  fmpq_poly_one(current);
  for (slong degree = 0; degree < n; ++degree) {
    RationalPolynomial next;
    fmpq_poly_shift_left(next, current, 1);
    for (const RationalPolynomial* lower : {&current, &previous}) {
      if (fmpq_poly_is_zero(*lower)) continue;
      const std::optional<Rational> share = component_along(weight, next, *lower);
      if (!share) return {};
      RationalPolynomial part;
      fmpq_poly_scalar_mul_fmpq(part, *lower, *share);
      fmpq_poly_sub(next, next, part);
    }
    previous = std::exchange(current, std::move(next));
  }
  return current;
}

}  // namespace

std::optional<Constant> sum_polynomial_exactly(const Family& family, const Rule& rule,
                                               const RationalPolynomial& p) {
  if (const std::optional<Rational> sum = exact_polynomial_sum(rule, p)) return *sum;
  static const std::set<std::string> gauss = {"legendre",   "jacobi",      "gegenbauer",
                                              "chebyshev1", "chebyshev2",  "laguerre",
                                              "hermite",    "hermite-prob"};
  if (!gauss.contains(family.name) || rule.size() > max_exact_gauss_size) return {};
  const WeightFunction weight = rule.weight_function();
  RationalPolynomial remainder = p;
  if (fmpq_poly_degree(p) >= rule.size()) {
    const std::optional<RationalPolynomial> nodes = orthogonal_polynomial(weight, rule.size());
    if (!nodes) return {};
    fmpq_poly_rem(remainder, p, *nodes);
  }
  return integrate_polynomial(remainder, weight);
}

}  // namespace quadcert::detail::claims
