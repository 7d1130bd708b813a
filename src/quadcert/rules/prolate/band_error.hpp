#pragma once

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

/// Encloses, from both sides, the maximum over all real k with from ≤ |k| ≤ to of
///     | Σ w_j exp(i k x_j) - ∫ exp(ikx) dx |
/// for any rule with the weight function 1 on [-1,1]. The relative radius aims at 2^-bits; a
/// maximum under about 2^-4000 gets a wider ball. Throws InputError for another weight function,
/// or unless 0 ≤ from < to ≤ 100000.
Ball band_error(const Rule& rule, const Constant& from, const Constant& to, slong bits = 30,
                int threads = 1);

}  // namespace quadcert::detail
