#include "quadcert/rules/rule.hpp"

#include <cmath>

namespace quadcert::detail {

std::vector<Row> enclose_all(const Rule& rule, slong prec, int threads) {
  const slong n = rule.size();
  const slong first = rule.is_symmetric() ? n / 2 : 0;
  std::vector<Row> rows(to_size(n));
  rule.enclose({first, n}, prec, threads,
               [&](slong index, const Row& row) { rows[to_size(index)] = row; });
  for (slong index = 0; index < first; ++index) {
    Row& row = rows[to_size(index)] = rows[to_size(n - 1 - index)];
    arb_neg(row.node, row.node);
  }
  return rows;
}

Ball to_ball(const ShortBall& value) {
  Ball result;
  if (!std::isfinite(value.radius)) {
    arb_indeterminate(result);
    return result;
  }
  Float low;
  arf_set_d(low, value.low);
  arb_set_d(result, value.high);
  arf_add(arb_midref(result), arb_midref(result), low, ARF_PREC_EXACT, ARF_RND_DOWN);
  mag_set_d(arb_radref(result), value.radius);
  arb_mul_2exp_si(result, result, value.exponent);
  return result;
}

}  // namespace quadcert::detail
