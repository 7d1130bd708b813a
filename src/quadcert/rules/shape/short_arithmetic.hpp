// Ball arithmetic on ShortBalls: each result contains every value that its operands allow.
#pragma once

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

ShortBall to_short_ball(arb_srcptr x);
ShortBall short_product(const ShortBall& a, const ShortBall& b);
ShortBall short_sum(const ShortBall& a, const ShortBall& b);

inline ShortBall short_negation(const ShortBall& a) {
  return {-a.high, -a.low, a.radius, a.exponent};
}

}  // namespace quadcert::detail
