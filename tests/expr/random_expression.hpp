// Seeded random expressions, and balls from text.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "quadcert/expr/ball_step.hpp"
#include "quadcert/expr/expression.hpp"

namespace quadcert::testing {

inline std::string pick_one(std::mt19937_64& random, const std::vector<std::string>& choices) {
  return choices[random() % choices.size()];
}

/// An expression that depends on x, made of the patterns, in which each # is a subexpression.
inline std::string random_expression(std::mt19937_64& random, int depth,
                                     const std::vector<std::string>& patterns) {
  if (depth == 0)
    return pick_one(random, {"x", "x", "x", "(x-0.2)", "(2*x)", "(1-x)", "(-x)", "(x+2)"});
  std::string text = "(";
  for (const char c : pick_one(random, patterns)) {
    text += c == '#' ? random_expression(random, depth - 1, patterns) : std::string(1, c);
  }
  return text + ")";
}

/// Patterns that keep a function bounded on bounded intervals. They cross cuts and have kinks.
inline std::vector<std::string> bounded_patterns() {
  return {"#+#",      "#-#",      "#*#",     "#^2",     "#^3",     "-#",       "sin(#)",  "cos(#)",
          "1-cos(#)", "exp(#/4)", "sqrt(#)", "abs(#)",  "#+i*x",   "#^(1/3)",  "sinc(#)", "T(3,#)",
          "P(4,#)",   "H(2,#)",   "L(2,#)",  "sign(#)", "asin(#)", "#/(2+x^2)"};
}

inline std::vector<std::string> all_patterns() {
  std::vector<std::string> patterns = bounded_patterns();
  patterns.insert(
      patterns.end(),
      {"#/#",        "1/#",      "#^#",      "#^pi",     "exp(#)",    "exp(-#^2)", "log(#)",
       "#/log(#)",   "tan(#)",   "sinh(#)",  "cosh(#)",  "cosh(#)-1", "tanh(#)",   "sech(#)",
       "atan(#)",    "asinh(#)", "acosh(#)", "floor(#)", "gamma(#)",  "max(#,#)",  "min(#,0)",
       "1/gamma(#)", "erf(#)",   "erfc(#)",  "i*#",      "1/#"});
  return patterns;
}

/// The value of a constant expression, which may be complex.
inline detail::ComplexBall ball_of(const std::string& text, slong prec = 500) {
  return detail::Expression::parse(text, "a test").evaluate(detail::ComplexBall(), prec);
}

}  // namespace quadcert::testing
