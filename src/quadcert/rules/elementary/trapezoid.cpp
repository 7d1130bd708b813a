#include "quadcert/rules/elementary/equispaced.hpp"

namespace quadcert::detail {
namespace {

/// Each node weighs one cell, or half of one where both ends of the interval are nodes.
class CompositeRule final : public EquispacedRule {
 public:
  CompositeRule(slong size, slong cells, slong shift) : EquispacedRule(size, cells, shift) {}

 private:
  void weight(slong index, Integer& numerator, Integer& denominator) const override {
    const bool halved = size() > cells() && (index == 0 || index == cells());
    fmpz_set_si(numerator, halved ? 1 : 2);
    fmpz_set_si(denominator, cells());
  }
};

}  // namespace

RulePtr make_trapezoid(slong n) { return std::make_shared<CompositeRule>(n, n - 1, 0); }
RulePtr make_periodic_trapezoid(slong n) { return std::make_shared<CompositeRule>(n, n, 1); }
RulePtr make_midpoint(slong n) { return std::make_shared<CompositeRule>(n, n, 0); }

}  // namespace quadcert::detail
