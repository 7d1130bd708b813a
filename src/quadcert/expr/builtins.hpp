// The named functions of the expression language.
#pragma once

#include <string_view>
#include <vector>

#include "quadcert/expr/tape.hpp"

namespace quadcert::detail {

struct Builtin {
  std::string_view name;
  std::size_t arity = 1;
  /// The function is one step, or else `definition` in its arguments u and v.
  Op op = Op::constant;
  std::string_view definition = {};
};

const std::vector<Builtin>& builtins();

}  // namespace quadcert::detail
