#include "quadcert/rules/derived/transplanted.hpp"

#include <utility>

#include "quadcert/rules/derived/rational_entry.hpp"

namespace quadcert::detail {
namespace {

class TransplantedRule final : public Rule {
 public:
  TransplantedRule(RulePtr legendre, TransplantMap map)
      : legendre_(std::move(legendre)), map_(std::move(map)) {}

  slong size() const override { return legendre_->size(); }
  bool is_symmetric() const override { return true; }

  /// The weights add up to ∫ g' = 2 only where Gauss-Legendre is exact on g'.
  std::optional<Constant> weight_sum() const override {
    if (map_.polynomial && fmpq_poly_degree(*map_.polynomial) <= 2 * size()) return Constant(2);
    return {};
  }

  void enclose(RowRange rows, slong prec, int threads, const RowSink& sink) const override {
    // The outer nodes are within 1/N² of the ends, where the formulas for g' are 0/0.
    prec += 8 + map_.lost_bits + 3 * static_cast<slong>(FLINT_BIT_COUNT(to_size(size())));
    const MapEvaluator map = map_.evaluator(prec);
    legendre_->enclose(rows, prec, threads, [&](slong index, const Row& gauss) {
      const MapJet jet = map(Real(gauss.node, prec));
      Row row;
      if (!is_middle(index)) row.node = jet.value.ball();
      arb_mul(row.weight, gauss.weight, jet.derivative, prec);
      sink(index, row);
    });
  }

  std::optional<Constant> exact(Column column, slong index) const override {
    if (column == Column::embedded_weight || (column == Column::node && is_middle(index))) {
      return Constant(0);
    }
    if (!map_.polynomial) return {};
    const Row row = row_for_recognition(*this, index);
    const Row gauss = row_for_recognition(*legendre_, index);
    return proved_fraction(column == Column::node ? row.node : row.weight, gauss.node,
                           [&] { return polynomial_entry(column, *map_.polynomial); });
  }

 private:
  bool is_middle(slong index) const { return 2 * index + 1 == size(); }

  AlgebraicEntry polynomial_entry(Column column, const RationalPolynomial& g) const {
    AlgebraicEntry entry = legendre_weight_entry(size());
    if (column == Column::node) {
      entry.numerator = g;
      fmpq_poly_one(entry.denominator);
    } else {
      RationalPolynomial derivative;
      fmpq_poly_derivative(derivative, g);
      fmpq_poly_mul(entry.numerator, entry.numerator, derivative);
    }
    return entry;
  }

  RulePtr legendre_;
  TransplantMap map_;
};

}  // namespace

RulePtr make_transplanted(RulePtr legendre, TransplantMap map) {
  return std::make_shared<TransplantedRule>(std::move(legendre), std::move(map));
}

}  // namespace quadcert::detail
