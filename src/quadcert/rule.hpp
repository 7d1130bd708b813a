// Certified quadrature rules.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "quadcert/types.hpp"

namespace quadcert {

/// The nodes ascend.
template <class Number>
struct Quadrature {
  std::vector<Number> nodes;
  std::vector<Number> weights;
  /// For "kronrod", the Gauss weights, with 0 at the other nodes. Otherwise empty.
  std::vector<Number> embedded_weights;
};

// Each function gives the n-point rule of a family, such as "legendre". The options are the
// family's own, and "interval", "weights" and "min-weight". Each throws InputError for a bad
// request, and UndecidedError if it could not prove every entry.

/// Each entry is the double nearest to the true value: 0 or infinity, if that is out of range.
QUADCERT_EXPORT Quadrature<double> rule(const std::string& family, std::int64_t n,
                                        const Options& options = {});

/// Each entry is correctly rounded to `digits` significant digits.
QUADCERT_EXPORT Quadrature<std::string> decimal_rule(const std::string& family, std::int64_t n,
                                                     std::int64_t digits,
                                                     const Options& options = {});

/// The entries of decimal_rule(), each with a bound on its error.
QUADCERT_EXPORT Quadrature<DecimalBall> ball_rule(const std::string& family, std::int64_t n,
                                                  std::int64_t digits, const Options& options = {});

}  // namespace quadcert
