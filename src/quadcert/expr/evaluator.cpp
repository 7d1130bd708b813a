#include "quadcert/expr/evaluator.hpp"

#include <utility>

namespace quadcert::detail {

ExpressionEvaluator::ExpressionEvaluator(Expression expression, slong prec)
    : expression_(std::move(expression)), prec_(prec), values_(expression_.tape().size()) {
  acb_indeterminate(failure_.ball);
  for (std::size_t i = 0; i < values_.size() && constants_are_finite_; ++i) {
    const Step& step = expression_.tape()[i];
    if (step.varies) continue;
    if (step.op == Op::constant) {
      values_[i] = {to_complex(step.value.enclose(prec)), true};
    } else if (step.op == Op::imaginary_unit) {
      acb_onei(values_[i].ball);
    } else {
      apply_to_balls(step, values_[step.left], values_[step.right], BallMode::value, prec,
                     values_[i]);
    }
    constants_are_finite_ = acb_is_finite(values_[i].ball) != 0;
  }
}

const BallValue& ExpressionEvaluator::run(acb_srcptr x, BallMode mode) {
  const bool on_axis = acb_is_real(x) != 0;
  const bool centred = arf_is_zero(arb_midref(acb_imagref(x))) != 0;
  if (!constants_are_finite_ || (mode == BallMode::analytic && !centred)) return failure_;
  const Tape& tape = expression_.tape();
  for (std::size_t i = 0; i < tape.size(); ++i) {
    const Step& step = tape[i];
    BallValue& result = values_[i];
    if (!step.varies) continue;
    if (step.op == Op::variable) {
      acb_set(result.ball, x);
      result.real = on_axis || mode == BallMode::analytic;
    } else {
      apply_to_balls(step, values_[step.left], values_[step.right], mode, prec_, result);
    }
    // A later step could turn a failure into a finite ball, as sin does.
    if (!acb_is_finite(result.ball)) return failure_;
    if (on_axis && result.real) arb_zero(acb_imagref(result.ball));
  }
  return values_.back();
}

}  // namespace quadcert::detail
