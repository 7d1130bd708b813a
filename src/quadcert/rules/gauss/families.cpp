#include <fmt/core.h>

#include "quadcert/errors.hpp"
#include "quadcert/rules/family.hpp"
#include "quadcert/rules/gauss/gauss_rule.hpp"

namespace quadcert::detail {
namespace {

/// An exponent of a weight function, or λ. The limits keep the guesses within long double.
Constant read_exponent(FamilyOptions& options, const char* name, const char* fallback = "0",
                       const Constant& bound = -1) {
  Constant value = options.constant_above(name, fallback, bound);
  const Real excess = (value - bound).enclose(64);
  if (arb_gt(excess, Real(1.000001e12, 64))) {
    throw InputError(fmt::format("--{} is past the limit of 1e12", name));
  }
  if (arb_lt(excess, Real(0.999999e-300, 64))) {
    throw InputError(fmt::format("--{} must exceed {} by at least 1e-300", name, bound.text()));
  }
  return value;
}

RulePtr jacobi_rule(slong n, const Constant& alpha, const Constant& beta, JacobiEnds ends) {
  if (alpha.is_zero() && beta.is_zero() && !ends.left && !ends.right) return make_legendre_rule(n);
  return make_gauss_rule(jacobi_layout(n, alpha, beta, ends));
}

RulePtr jacobi_from_options(slong n, FamilyOptions& options, JacobiEnds ends) {
  const Constant alpha = read_exponent(options, "alpha");
  return jacobi_rule(n, alpha, read_exponent(options, "beta"), ends);
}

RulePtr gegenbauer_rule(slong n, const Constant& lambda) {
  const Constant alpha = lambda - make_rational(1, 2);
  return jacobi_rule(n, alpha, alpha, {});
}

}  // namespace

std::vector<Family> gauss_families() {
  const FamilyOption alpha{"alpha", "A",
                           "exponent of 1-x, or of x for laguerre; above -1 (default 0)"};
  const FamilyOption beta{"beta", "B", "exponent of 1+x; above -1 (default 0)"};
  const char* const jacobi_weight = "(1-x)^alpha (1+x)^beta on [-1,1]";
  return {
      {.name = "legendre",
       .title = "Gauss-Legendre",
       .integral = "1 on [-1,1]",
       .make = [](slong n, FamilyOptions&) { return make_legendre_rule(n); }},
      {.name = "jacobi",
       .title = "Gauss-Jacobi",
       .integral = jacobi_weight,
       .options = {alpha, beta},
       .make = [](slong n, FamilyOptions& options) { return jacobi_from_options(n, options, {}); }},
      {.name = "gegenbauer",
       .title = "Gauss-Gegenbauer",
       .integral = "(1-x^2)^(lambda-1/2) on [-1,1]",
       .options = {{"lambda", "L", "parameter of gegenbauer; above -1/2 (default 1/2)"}},
       .make =
           [](slong n, FamilyOptions& options) {
             return gegenbauer_rule(n,
                                    read_exponent(options, "lambda", "1/2", make_rational(-1, 2)));
           }},
      {.name = "chebyshev1",
       .title = "Gauss-Chebyshev (first kind)",
       .integral = "(1-x^2)^(-1/2) on [-1,1]",
       .make = [](slong n, FamilyOptions&) { return gegenbauer_rule(n, 0); }},
      {.name = "chebyshev2",
       .title = "Gauss-Chebyshev (second kind)",
       .integral = "(1-x^2)^(1/2) on [-1,1]",
       .make = [](slong n, FamilyOptions&) { return gegenbauer_rule(n, 1); }},
      {.name = "lobatto",
       .title = "Gauss-Lobatto",
       .integral = jacobi_weight,
       .options = {alpha, beta},
       .min_size = 2,
       .make =
           [](slong n, FamilyOptions& options) {
             return jacobi_from_options(n, options, {true, true});
           }},
      {.name = "radau",
       .title = "Gauss-Radau",
       .integral = jacobi_weight,
       .options = {alpha,
                   beta,
                   {"end", "left|right", "the end that is a node of radau (default left)"}},
       .make =
           [](slong n, FamilyOptions& options) {
             const bool left = options.choice("end", {"left", "right"}) == "left";
             return jacobi_from_options(n, options, {left, !left});
           }},
      {.name = "laguerre",
       .title = "Gauss-Laguerre",
       .integral = "x^alpha exp(-x) on [0,inf)",
       .options = {alpha},
       .make =
           [](slong n, FamilyOptions& options) {
             return make_gauss_rule(laguerre_layout(n, read_exponent(options, "alpha")));
           }},
      {.name = "hermite",
       .title = "Gauss-Hermite",
       .integral = "exp(-x^2) on (-inf,inf)",
       .make = [](slong n, FamilyOptions&) { return make_gauss_rule(hermite_layout(n, 1)); }},
      {.name = "hermite-prob",
       .title = "Gauss-Hermite (probabilists')",
       .integral = "exp(-x^2/2) on (-inf,inf)",
       .make =
           [](slong n, FamilyOptions&) {
             return make_gauss_rule(hermite_layout(n, make_rational(1, 2)));
           }},
  };
}

}  // namespace quadcert::detail
