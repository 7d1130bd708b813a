// Correct rounding to significant decimal digits: to nearest, ties to even.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "quadcert/numeric/owners.hpp"

namespace quadcert::detail {

/// ±d.ddd…·10^exponent. Zero has no digits; otherwise the first is not 0.
struct DecimalNumber {
  bool negative = false;
  std::string digits;
  slong exponent = 0;

  bool operator==(const DecimalNumber&) const = default;
  /// Every digit, trailing zeros too, laid out as by printf's %g: "0.2500", "1.20e-07", "0".
  std::string text() const;
};

/// The text of d.ddd…·10^exponent, as in DecimalNumber::text().
void append_decimal(std::string& out, std::string_view digits, slong exponent);

/// Rounds many numbers to one length. Threads may share it.
class DecimalRounder {
 public:
  explicit DecimalRounder(slong digits);

  /// True if every point of the ball is proved to round to `result`, whose storage is reused.
  /// Throws InputError if the value's exponent is past about ±10^15.
  bool round(arb_srcptr x, DecimalNumber& result) const;
  DecimalNumber round(const fmpq* x) const;

 private:
  bool round_quickly(arb_srcptr x, DecimalNumber& result) const;
  bool round_inexactly(arb_srcptr x, DecimalNumber& result) const;
  void store(const fmpz* significand, slong exponent, DecimalNumber& result) const;

  slong digits_;
  Integer least_;  ///< 10^(digits - 1)
  Integer limit_;  ///< 10^digits
  Float least_float_;
};

std::optional<DecimalNumber> round_to_decimal(arb_srcptr x, slong digits);
DecimalNumber round_to_decimal(const fmpq* x, slong digits);

std::string integer_text(const fmpz* x);
/// "-3/4", or "2" for an integer.
std::string fraction_text(const fmpq* x);

}  // namespace quadcert::detail
