#include "quadcert/rules/gauss/rising_ratio.hpp"

#include <algorithm>

namespace quadcert::detail {
namespace {

// Pairs the factors term by term, so that a telescoping quotient stays short.
Constant partial_product(const RisingRatio& ratio, slong begin, slong end) {
  if (end - begin > 1) {
    const slong middle = begin + (end - begin) / 2;
    return partial_product(ratio, begin, middle) * partial_product(ratio, middle, end);
  }
  Constant term = 1;
  for (const RisingRatio::Factor& factor : ratio.above) {
    if (begin < factor.n) term = term * (factor.x + begin);
  }
  for (const RisingRatio::Factor& factor : ratio.below) {
    if (begin < factor.n) term = term / (factor.x + begin);
  }
  return term;
}

}  // namespace

Real RisingRatio::enclose(slong prec) const {
  // A long product goes through Γ, which loses the bits of n log n.
  const slong working = prec + 64;
  const auto product = [&](const std::vector<Factor>& factors) {
    Real result(1, working);
    Real value(0, working);
    for (const Factor& factor : factors) {
      arb_hypgeom_rising(value, factor.x.enclose(working), Real(factor.n), working);
      result *= value;
    }
    return result;
  };
  return product(above) / product(below);
}

std::optional<Constant> RisingRatio::exact() const {
  constexpr slong max_rational_length = 1'000'000;
  constexpr slong max_symbolic_length = 8;
  slong length = 1;
  for (const auto* factors : {&above, &below}) {
    for (const Factor& factor : *factors) {
      if (factor.n > (factor.x.rational() ? max_rational_length : max_symbolic_length)) return {};
      length = std::max(length, factor.n);
    }
  }
  return partial_product(*this, 0, length);
}

RisingRatio free_weight_numerator(const Equation& equation, FixedEnds ends) {
  const slong n = equation.degree;
  const slong near = ends.near ? 1 : 0;
  const slong far = ends.far ? 1 : 0;
  RisingRatio ratio{{{1, n}, {equation.a - near, near}}, {{equation.a, n}}};
  if (equation.b) {
    ratio.above.push_back({*equation.b - far, n + far});
    ratio.below.push_back({equation.nu() - (near + far), n - 1 + near + far});
  }
  return ratio;
}

RisingRatio near_end_weight(const Equation& equation, FixedEnds ends) {
  const slong n = equation.degree;
  const slong far = ends.far ? 1 : 0;
  RisingRatio ratio{{{1, n}}, {{equation.a, n}}};
  if (equation.b) {
    ratio.above.push_back({*equation.b - far, n + far});
    ratio.below.push_back({equation.nu() - (1 + far), n + far});
  }
  return ratio;
}

}  // namespace quadcert::detail
