#include "quadcert/expr/expression.hpp"

#include "quadcert/expr/evaluator.hpp"
#include "quadcert/expr/exact.hpp"
#include "quadcert/expr/structure.hpp"
#include "quadcert/expr/tape.hpp"

namespace quadcert::detail {
namespace {

Tape combine_tapes(Op op, const Tape& a, const Tape& b) {
  TapeBuilder builder;
  const TapeBuilder::Id left = builder.append(a);
  return builder.finish(builder.binary(op, left, builder.append(b)));
}

}  // namespace

Expression::Expression(std::string text, std::vector<Step> tape)
    : text_(std::move(text)), tape_(std::make_shared<const Tape>(std::move(tape))) {}

bool Expression::depends_on_x() const { return tape().back().varies; }

std::optional<Constant> Expression::constant() const {
  if (tape().back().op != Op::constant) return {};
  return tape().back().value;
}

std::optional<Constant> Expression::evaluate_exactly(const Constant& x) const {
  return detail::evaluate_exactly(tape(), x);
}

ComplexBall Expression::evaluate(acb_srcptr x, slong prec) const {
  return ExpressionEvaluator(*this, prec).value(x).ball;
}

ComplexBall Expression::evaluate(arb_srcptr x, slong prec) const {
  return evaluate(to_complex(x), prec);
}

std::optional<RationalPolynomial> Expression::polynomial() const { return as_polynomial(tape()); }

Expression operator*(const Expression& a, const Expression& b) {
  return {"(" + a.text() + ")*(" + b.text() + ")", combine_tapes(Op::multiply, a.tape(), b.tape())};
}

Expression operator/(const Expression& a, const Expression& b) {
  return {"(" + a.text() + ")/(" + b.text() + ")", combine_tapes(Op::divide, a.tape(), b.tape())};
}

}  // namespace quadcert::detail
