// Gauss-Legendre carried through a map g of [-1,1] onto itself: nodes g(s) and weights w·g'(s).
#pragma once

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

struct MapJet {
  Real value;
  Real derivative;
};

/// Encloses g and g' over a ball inside (-1,1).
using MapEvaluator = std::function<MapJet(const Real& s)>;

/// An odd, increasing g with g(1) = 1.
struct TransplantMap {
  std::function<MapEvaluator(slong prec)> evaluator;
  slong lost_bits = 0;  ///< to the parameters; a guess, which enters no bound
  std::optional<RationalPolynomial> polynomial = {};
};

/// Takes the Bernstein ellipse of parameter rho > 1 to an infinite strip.
TransplantMap strip_map(const Constant& rho);
/// Kosloff and Tal-Ezer's asin(αs)/asin α, with α = 2/(rho + 1/rho).
TransplantMap kte_map(const Constant& rho);
/// The Taylor polynomial of asin of this odd degree, scaled.
TransplantMap sausage_map(slong degree);

RulePtr make_transplanted(RulePtr legendre, TransplantMap map);

}  // namespace quadcert::detail
