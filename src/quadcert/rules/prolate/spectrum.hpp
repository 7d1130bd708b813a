// The spectrum of the prolate operator and of the kernel exp(ikx).
#pragma once

#include <vector>

#include "quadcert/numeric/constant/constant.hpp"

namespace quadcert::detail {

// Both functions aim at relative radii of 2^-prec; a value under about 2^-6000 gets a wider ball.
// They throw InputError unless 0 < c ≤ 10000 and 1 ≤ count ≤ 2000.

/// χ₀ < χ₁ < … < χ_{count-1}, for which ((1-x²)ψ′)′ + (χ - c²x²)ψ = 0 has a bounded solution.
std::vector<Ball> prolate_eigenvalues(const Constant& c, slong count, slong prec, int threads = 1);

/// The largest singular values, in descending order, of the kernel exp(ikx) as an operator between
/// L²[-1,1] in x and L²[-c,c] in k. They are below √(2π), and all their squares sum to 4c.
std::vector<Ball> exponential_singular_values(const Constant& c, slong count, slong prec,
                                              int threads = 1);

}  // namespace quadcert::detail
