#include "quadcert/expr/builtins.hpp"

namespace quadcert::detail {

const std::vector<Builtin>& builtins() {
  const auto defined = [](std::string_view name, std::string_view definition,
                          std::size_t arity = 1) {
    return Builtin{name, arity, Op::constant, definition};
  };
  static const std::vector<Builtin> table = {
      {"sqrt", 1, Op::sqrt},
      {"exp", 1, Op::exp},
      {"log", 1, Op::log},
      {"ln", 1, Op::log},
      {"sin", 1, Op::sin},
      {"cos", 1, Op::cos},
      {"tan", 1, Op::tan},
      {"sinc", 1, Op::sinc},
      {"sinh", 1, Op::sinh},
      {"cosh", 1, Op::cosh},
      {"tanh", 1, Op::tanh},
      {"asin", 1, Op::asin},
      {"atan", 1, Op::atan},
      {"asinh", 1, Op::asinh},
      {"abs", 1, Op::abs},
      {"sign", 1, Op::sign},
      {"floor", 1, Op::floor},
      {"gamma", 1, Op::gamma},
      {"erf", 1, Op::erf},
      {"erfc", 1, Op::erfc},
      {"max", 2, Op::maximum},
      {"T", 2, Op::chebyshev},
      {"P", 2, Op::legendre},
      {"H", 2, Op::hermite},
      {"L", 2, Op::laguerre},
      defined("expm1", "exp(u)-1"),
      defined("log1p", "log(1+u)"),
      defined("log2", "log(u)/log(2)"),
      defined("log10", "log(u)/log(10)"),
      defined("cot", "cos(u)/sin(u)"),
      defined("sec", "1/cos(u)"),
      defined("csc", "1/sin(u)"),
      defined("coth", "1/tanh(u)"),
      defined("sech", "1/cosh(u)"),
      defined("csch", "1/sinh(u)"),
      defined("acos", "pi/2-asin(u)"),
      defined("acosh", "2*log(sqrt((u+1)/2)+sqrt((u-1)/2))"),
      defined("atanh", "(log(1+u)-log(1-u))/2"),
      defined("ceil", "-floor(-u)"),
      defined("factorial", "gamma(u+1)"),
      defined("pow", "u^v", 2),
      defined("min", "-max(-u,-v)", 2),
  };
  return table;
}

}  // namespace quadcert::detail
