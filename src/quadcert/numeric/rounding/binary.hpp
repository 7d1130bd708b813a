// Correct rounding to the IEEE 754 binary types: to nearest, ties to even, with subnormals.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "quadcert/numeric/owners.hpp"

namespace quadcert::detail {

using Uint128 = __uint128_t;

enum class BinaryType { binary32, binary64, binary80, binary128 };

struct BinaryFormat {
  const char* name;
  int precision;     ///< bits in the significand
  int min_exponent;  ///< the least normal number is 2^min_exponent
  int max_exponent;  ///< every finite number is below 2^(max_exponent + 1)
  int digits;        ///< so many decimal digits always read back to the same number
};

const BinaryFormat& binary_format(BinaryType type);
inline bool fits_double(BinaryType type) { return type <= BinaryType::binary64; }

/// Reads "binary64", or an alias such as "double". Throws InputError, naming --type.
BinaryType parse_binary_type(std::string_view name);

/// ±significand·2^exponent, where 2^exponent is the unit in the last place, or ±∞.
struct BinaryNumber {
  Uint128 significand = 0;
  int exponent = 0;  ///< 0 for zero and infinity
  BinaryType type = BinaryType::binary64;
  bool negative = false;
  bool infinite = false;

  bool operator==(const BinaryNumber&) const = default;
  bool is_zero() const { return significand == 0 && !infinite; }
  bool is_subnormal() const;
  /// Exact for binary32 and binary64.
  double to_double() const;
  /// Exact, except that a zero loses its sign.
  Float to_float() const;
};

/// The number to which every point of the ball rounds, sign of zero included, if there is one.
std::optional<BinaryNumber> round_to_binary(arb_srcptr x, BinaryType type);
BinaryNumber round_to_binary(const fmpq* x, BinaryType type);
BinaryNumber round_to_binary(double x, BinaryType type);

/// A decimal that reads back to the number: "0.1", "2.0", "1e-05", "-inf". It is the shortest one
/// for binary32 and binary64, and has up to 21 and 36 digits for the wider types.
std::string decimal_text(const BinaryNumber& x);
void append_shortest_decimal(std::string& out, double x, BinaryType type);
/// As decimal_text(), but rounded to BinaryFormat::digits in every type.
std::string full_decimal_text(const BinaryNumber& x);

/// The exact value as a hexadecimal float: "0x1.8p-1", "0x0p+0", "inf".
std::string hex_text(const BinaryNumber& x);

}  // namespace quadcert::detail
