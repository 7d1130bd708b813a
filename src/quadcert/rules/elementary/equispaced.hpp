// Rules on equally spaced nodes, all of them rational.
#pragma once

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

/// The n nodes (2i - n + 1 - shift)/cells: [-1,1] is cut into `cells` parts of width 2/cells.
class EquispacedRule : public Rule {
 public:
  slong size() const override { return size_; }
  std::optional<Constant> weight_sum() const override { return Constant(2); }
  bool is_symmetric() const override { return shift_ == 0; }
  bool is_rational() const override { return true; }
  void enclose(RowRange rows, slong prec, int threads, const RowSink& sink) const override;
  std::optional<Constant> exact(Column column, slong index) const override;

 protected:
  EquispacedRule(slong size, slong cells, slong shift = 0)
      : size_(size), cells_(cells), shift_(shift) {}

  slong cells() const { return cells_; }
  slong node_numerator(slong index) const { return 2 * index - size_ + 1 - shift_; }

 private:
  /// The weight as a fraction that need not be in lowest terms.
  virtual void weight(slong index, Integer& numerator, Integer& denominator) const = 0;

  slong size_;
  slong cells_;
  slong shift_;
};

RulePtr make_trapezoid(slong n);
RulePtr make_periodic_trapezoid(slong n);
RulePtr make_midpoint(slong n);
RulePtr make_newton_cotes(slong n);
RulePtr make_open_newton_cotes(slong n);

}  // namespace quadcert::detail
