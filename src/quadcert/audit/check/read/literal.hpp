// One numeric literal, as programs, spreadsheets and printed tables spell it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "quadcert/numeric/owners.hpp"

namespace quadcert::detail {

/// The spellings that would be misread if they were always on.
struct LiteralSyntax {
  enum class Blanks : std::uint8_t {
    none,
    grouped,  ///< single blanks between groups of decimals: 0.57735 02691 D+00
    anywhere  ///< as in fixed-form Fortran
  };
  Blanks blanks = Blanks::none;
  char decimal_mark = '.';
  bool fractions = false;      ///< 5/9, 5.d0/9.d0, 5//9
  bool words = false;          ///< nan, inf, Infinity, 1.#INF and their kin
  bool bare_exponent = false;  ///< 0.1234-100, as Fortran prints exponents of three digits
};

/// The number D·10^last_place, or D·2^last_place if it is hexadecimal, where D is the integer that
/// the digits of `text` spell.
struct Digits {
  std::string_view text;  ///< with its point and separators, without sign, 0x or exponent
  std::int64_t last_place = 0;
  std::int64_t count = 0;           ///< from the first nonzero digit to the last; 0 for zero
  std::int64_t trailing_zeros = 0;  ///< among those counted
};

/// A parsed literal. It points into the text that it was parsed from.
struct Literal {
  enum class Kind : std::uint8_t { decimal, hexadecimal, fraction, infinity, nan };
  /// What the suffix or the exponent's letter says about the type.
  enum class Suffix : std::uint8_t {
    none,
    binary32,   ///< 1.5f, 1.5f32, 1.5f0, 1.5_sp, 1.5_4
    binary64,   ///< 1.5d0, 1.5f64, 1.5_dp, 1.5_8
    binary80,   ///< 1.5L, 1.5_10
    binary128,  ///< 1.5Q, 1.5q0, 1.5_qp, 1.5_16
    named_kind  ///< 1.5_wp and other names whose type is declared elsewhere
  };

  std::string_view text;      ///< all of it, from sign to suffix
  Digits digits;              ///< of a fraction, the numerator
  Digits denominator;         ///< fractions only; never zero
  std::int64_t exponent = 0;  ///< as written; digits.last_place includes it
  Kind kind = Kind::decimal;
  Suffix suffix = Suffix::none;
  bool negative = false;
  bool has_point = false;
  bool has_exponent = false;

  bool is_finite() const { return kind != Kind::infinity && kind != Kind::nan; }
  bool is_zero() const { return is_finite() && digits.count == 0; }
  bool is_integer() const { return kind == Kind::decimal && !has_point && !has_exponent; }
};

/// The longest literal at the start of `text`, with its sign (+, - or U+2212). It allocates
/// nothing. What follows the literal is for the caller to judge: "12abc" gives 12.
///
/// Always read: 1.5e-3, .5, 5., 1.5d-3, 1.5q0, 1.5f0, 1.5e-001, 0x1.8p-1, 1.5`20*^-3, 1.5×10^-3,
/// digits separated by _ or ', and the suffixes above. Exponents saturate at ±10^15.
std::optional<Literal> parse_literal(std::string_view text, const LiteralSyntax& syntax = {});

/// The nearest double, ties to even; 0 or ±∞ out of range. Allocation-free for decimals.
double nearest_double(const Literal& literal);

/// The integer D of at most 19 decimal digits.
std::uint64_t short_significand(const Digits& digits);

/// A ball that contains the finite literal. It is quick whatever the exponent.
void enclose_literal(arb_ptr result, const Literal& literal, slong prec);

/// The value of a finite literal. Throws InputError if its exponent is past ±10^7.
Rational exact_value(const Literal& literal);

}  // namespace quadcert::detail
