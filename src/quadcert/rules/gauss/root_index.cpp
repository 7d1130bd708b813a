#include "quadcert/rules/gauss/root_index.hpp"

#include <algorithm>
#include <limits>

#include "quadcert/errors.hpp"

namespace quadcert::detail {
namespace {

constexpr slong span_bits = 128;

struct SturmCount {
  slong below = 0;  ///< the roots below some points of `point`; the others lie above some
  Ball point;
};

// The roots are the eigenvalues of L Lᵀ, where the bidiagonal L has squared entries q_k and e_k.
SturmCount sturm_count(const EquationFloats& equation, long double z) {
  using Limits = std::numeric_limits<long double>;
  const long double nu = equation.nu;
  long double q = equation.a / nu;
  long double pivot = q - z;
  long double largest_diagonal = q;
  SturmCount count;
  for (slong index = 1;; ++index) {
    if (pivot < 0) ++count.below;
    if (index == equation.degree) break;
    const auto k = static_cast<long double>(index);
    long double e = k;
    long double next_q = k + equation.a;
    if (equation.bounded) {
      e *= (k - 1 + equation.b) / ((2 * k - 2 + nu) * (2 * k - 1 + nu));
      next_q *= (k - 1 + nu) / ((2 * k - 1 + nu) * (2 * k + nu));
    }
    const long double diagonal = next_q + e;
    largest_diagonal = std::max(largest_diagonal, diagonal);
    pivot = (diagonal - z) - q * e / (pivot == 0 ? Limits::min() : pivot);
    q = next_q;
  }
  count.point = exact_ball(z);
  arb_add_error(count.point, exact_ball(32 * Limits::epsilon() * largest_diagonal));
  return count;
}

Ball point_ball(const Float& x) {
  Ball result;
  arb_set_arf(result, x);
  return result;
}

}  // namespace

void fail_to_isolate_roots() {
  throw UndecidedError("the nodes of this Gauss rule could not be isolated from one another");
}

RootSpan::RootSpan(arb_srcptr first, arb_srcptr last, slong count) : count_(count) {
  if (!arb_is_finite(first) || !arb_is_finite(last)) fail_to_isolate_roots();
  arb_get_lbound_arf(low_, first, span_bits);
  arb_get_ubound_arf(high_, last, span_bits);
}

void RootSpan::append(const RootSpan& next) {
  if (next.count_ == 0) return;
  if (count_ == 0) {
    low_ = next.low_;
  } else if (arf_cmp(high_, next.low_) >= 0) {
    fail_to_isolate_roots();
  }
  high_ = next.high_;
  count_ += next.count_;
}

void prove_apart_from_mirror(const RootSpan& near, const RootSpan& far) {
  Float sum;
  arf_add(sum, near.high(), far.high(), span_bits, ARF_RND_CEIL);
  if (arf_cmp_si(sum, 1) >= 0) fail_to_isolate_roots();
}

void prove_roots_below(const RootGuesser& guesser, const RootSpan& span, slong count) {
  if (count == 0) return;
  const SturmCount found = sturm_count(guesser.equation(), guesser.before(count).z);
  if (found.below < count || !arb_lt(found.point, point_ball(span.low()))) fail_to_isolate_roots();
}

void prove_roots_above(const RootGuesser& guesser, const RootSpan& span, slong count) {
  if (count == 0) return;
  const slong others = guesser.equation().degree - count;
  const SturmCount found = sturm_count(guesser.equation(), guesser.before(others).z);
  if (found.below > others || !arb_gt(found.point, point_ball(span.high())))
    fail_to_isolate_roots();
}

}  // namespace quadcert::detail
