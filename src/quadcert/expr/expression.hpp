// Functions of x, as users type them. docs/expressions.md has the language.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "quadcert/numeric/constant/constant.hpp"

namespace quadcert::detail {

struct Step;

/// Names that the caller gives a value, such as {"N", 30}. Of two equal names the last counts.
using Bindings = std::vector<std::pair<std::string, Constant>>;

inline constexpr std::size_t max_expression_length = 100'000;
inline constexpr std::size_t max_expression_tokens = 10'000;
inline constexpr int max_expression_nesting = 200;
inline constexpr slong max_polynomial_degree = 10'000;

/// Immutable, cheap to copy, and safe to share between threads.
class Expression {
 public:
  /// Throws InputError, naming `place` ("the integrand") and with a caret under the fault.
  static Expression parse(std::string_view text, std::string_view place,
                          const Bindings& bindings = {});

  const std::string& text() const { return text_; }
  bool depends_on_x() const;
  /// The value, if the expression is a real constant.
  std::optional<Constant> constant() const;

  /// A ball that contains the value at every point of x, on principal branches. It is not finite
  /// if x holds a pole or a removable singularity. An ExpressionEvaluator is faster for many
  /// points.
  ComplexBall evaluate(acb_srcptr x, slong prec) const;
  ComplexBall evaluate(arb_srcptr x, slong prec) const;

  /// The exact value at x, if it is real and no step is singular there. It is rational() if x is
  /// and the expression is a rational function.
  std::optional<Constant> evaluate_exactly(const Constant& x) const;

  /// The coefficients, if the expression is a polynomial in x over the rationals.
  std::optional<RationalPolynomial> polynomial() const;

  friend Expression operator*(const Expression& a, const Expression& b);
  friend Expression operator/(const Expression& a, const Expression& b);

  const std::vector<Step>& tape() const { return *tape_; }

 private:
  Expression(std::string text, std::vector<Step> tape);

  std::string text_;
  std::shared_ptr<const std::vector<Step>> tape_;
};

/// Whether `name` occurs in the text as a whole name.
bool mentions_name(std::string_view text, std::string_view name);

}  // namespace quadcert::detail
