#pragma once

#include <string>

namespace quadcert::detail::scan {

/// d.ddd…·10^exponent.
struct DigitString {
  std::string digits;
  long exponent = 0;
};

/// The first digits of a positive double.
DigitString digit_string(double x, int digits);

/// How many of the expected significant digits a literal has right.
struct Resemblance {
  int leading = 0;  ///< before the first that is wrong
  /// Up to the second slip, where a slip is a wrong, swapped, dropped or added digit or a wrong
  /// exponent. The digits of the first slip do not count.
  int despite_one_slip = 0;
};

Resemblance resemblance(const DigitString& found, const DigitString& expected);

}  // namespace quadcert::detail::scan
