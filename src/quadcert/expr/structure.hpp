// What can be read from the form of an expression.
#pragma once

#include <optional>

#include "quadcert/expr/tape.hpp"

namespace quadcert::detail {

enum class Parity { even, odd, unknown };

/// Proved for every real x at which the expression has a value.
Parity parity_of(const Tape& tape);

/// False only if the expression is continuous wherever it has a value.
bool may_jump(const Tape& tape);

/// Nothing if the tape is not a polynomial over the rationals, or would be a huge one.
std::optional<RationalPolynomial> as_polynomial(const Tape& tape);

/// The rough cost of one evaluation, in additions.
slong evaluation_cost(const Tape& tape);

}  // namespace quadcert::detail
