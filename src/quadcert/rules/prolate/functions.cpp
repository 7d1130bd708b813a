#include "quadcert/rules/prolate/functions.hpp"

#include <algorithm>
#include <cmath>

#include "quadcert/numeric/parallel.hpp"
#include "quadcert/rules/prolate/eigenpairs.hpp"

namespace quadcert::detail {

std::vector<ProlateFunction> prolate_functions(const Constant& c, int parity, slong count,
                                               slong prec, int threads) {
  const Real bandwidth = c.enclose(prec);
  const double rough_c = midpoint_as_double(bandwidth);
  // With c² added, the rows reach past the point where the count can drop the rest.
  const double ceiling =
      estimate_eigenpair(rough_c, parity + 2 * (count - 1)).value + rough_c * rough_c;
  const ProlateMatrix matrix(bandwidth, parity,
                             estimate_length(rough_c, parity, ceiling, prec) + 1);
  std::vector<ProlateFunction> functions(to_size(count));
  parallel_for(count, threads, [&](slong j) {
    const EigenpairEstimate estimate = estimate_eigenpair(rough_c, parity + 2 * j);
    functions[to_size(j)] =
        bound_eigenpair(matrix, refine_eigenpair(matrix, rough_c, estimate, prec), prec);
  });
  check_indices(matrix, functions, prec);
  return functions;
}

LegendreValues::LegendreValues(const Ball& x, int parity, std::size_t length, slong prec)
    : values(length), slopes(length) {
  // In ball arithmetic each step of the recurrence can multiply the radius by |x| + √(1+x²).
  const double loss = std::asinh(std::min(1.0, std::abs(midpoint_as_double(x)))) / std::log(2.0);
  const slong working = prec + std::lround(2 * loss * static_cast<double>(length)) + 8;
  Ball previous;
  Ball current;
  Ball term;
  Ball slope;  // P′_k, which is the sum of (2j+1)P_j over j = k - 1, k - 3, …
  arb_one(current);
  for (ulong k = 0; k < 2 * length; ++k) {
    if (k % 2 == static_cast<ulong>(parity)) {
      arb_set_round(values[k / 2], current, prec);
      slopes[k / 2] = slope;
    } else {
      arb_addmul_ui(slope, current, 2 * k + 1, prec);
    }
    arb_mul_ui(term, x, 2 * k + 1, working);
    arb_mul(term, term, current, working);
    arb_submul_ui(term, previous, k, working);
    arb_div_ui(previous, term, k + 1, working);
    arb_swap(previous, current);
  }
}

Ball combine(const std::vector<Ball>& coefficients, const std::vector<Ball>& terms, slong prec) {
  Ball sum;
  arb_dot(sum, nullptr, 0, raw(coefficients), 1, raw(terms), 1,
          static_cast<slong>(coefficients.size()), prec);
  return sum;
}

std::size_t longest_series(const std::vector<ProlateFunction>& functions) {
  std::size_t length = 0;
  for (const ProlateFunction& function : functions) {
    length = std::max(length, function.coefficients.size());
  }
  return length;
}

}  // namespace quadcert::detail
