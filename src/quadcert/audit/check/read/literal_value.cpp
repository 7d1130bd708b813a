#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <string>
#include <utility>

#include "quadcert/audit/check/read/literal.hpp"
#include "quadcert/errors.hpp"

namespace quadcert::detail {
namespace {

bool is_literal_digit(char c) {
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

Integer digits_as_integer(const Digits& digits, int base) {
  Integer result;
  if (base == 10 && digits.count <= 19) {
    fmpz_set_ui(result, short_significand(digits));
    return result;
  }
  std::string bare;
  for (const char c : digits.text) {
    if (is_literal_digit(c)) bare += c;
  }
  fmpz_set_str(result, bare.c_str(), base);
  return result;
}

void enclose_decimal_digits(arb_ptr result, const Digits& digits, slong prec) {
  Ball power;
  arb_ui_pow_ui(power, 10, static_cast<ulong>(std::abs(digits.last_place)), prec + 64);
  arb_set_fmpz(result, digits_as_integer(digits, 10));
  (digits.last_place < 0 ? arb_div : arb_mul)(result, result, power, prec);
}

Rational digits_as_rational(const Digits& digits, bool hex) {
  Rational result;
  if (digits.count == 0) return result;
  if (std::abs(digits.last_place) > 10'000'000) {
    throw InputError("a number's exponent is past the limit of 10000000");
  }
  Integer power;
  fmpz_set_ui(power, hex ? 2 : 10);
  fmpz_pow_ui(power, power, static_cast<ulong>(std::abs(digits.last_place)));
  fmpz_set(&result->num, digits_as_integer(digits, hex ? 16 : 10));
  (digits.last_place < 0 ? fmpq_div_fmpz : fmpq_mul_fmpz)(result, result, power);
  return result;
}

double decimal_digits_as_double(const Digits& digits) {
  // No midpoint of two doubles has more than 768 digits; those beyond count only as "not zero".
  constexpr std::int64_t most_digits = 780;
  std::array<char, most_digits + 32> buffer;
  char* end = buffer.data();
  std::int64_t kept = 0;
  for (const char c : digits.text) {
    if (c < '0' || c > '9' || (c == '0' && kept == 0)) continue;
    *end++ = c;
    if (++kept == most_digits) break;
  }
  if (digits.count - digits.trailing_zeros > kept) end[-1] = '1';
  *end++ = 'e';
  end = std::to_chars(end, buffer.data() + buffer.size(), digits.last_place + digits.count - kept)
            .ptr;
  double value = 0;
  if (std::from_chars(buffer.data(), end, value).ec == std::errc()) return value;
  return digits.last_place + digits.count > 0 ? std::numeric_limits<double>::infinity() : 0;
}

/// Through a quotient of 64 bits or more whose last bit says whether any were dropped.
double rational_as_double(const Rational& value) {
  const slong shift = 66 + static_cast<slong>(fmpz_bits(&value->den));
  Integer quotient;
  Integer remainder;
  fmpz_mul_2exp(quotient, &value->num, static_cast<ulong>(shift));
  fmpz_tdiv_qr(quotient, remainder, quotient, &value->den);
  if (!fmpz_is_zero(remainder)) fmpz_setbit(quotient, 0);
  Float scaled;
  arf_set_fmpz(scaled, quotient);
  arf_mul_2exp_si(scaled, scaled, -shift);
  return arf_get_d(scaled, ARF_RND_NEAR);
}

double literal_magnitude(const Literal& literal) {
  if (literal.kind == Literal::Kind::nan) return std::numeric_limits<double>::quiet_NaN();
  if (literal.kind == Literal::Kind::infinity) return std::numeric_limits<double>::infinity();
  if (literal.is_zero()) return 0;
  if (literal.kind == Literal::Kind::decimal) return decimal_digits_as_double(literal.digits);
  if (literal.kind == Literal::Kind::hexadecimal) {
    Ball exact;
    enclose_literal(exact, literal, 64);
    return std::abs(arf_get_d(arb_midref(exact), ARF_RND_NEAR));
  }
  Digits above = literal.digits;
  Digits below = literal.denominator;
  above.last_place -= std::exchange(below.last_place, 0);
  const std::int64_t decade = above.last_place + above.count - below.count;
  if (std::abs(decade) > 400) return decade > 0 ? std::numeric_limits<double>::infinity() : 0;
  Rational value = digits_as_rational(above, false);
  fmpq_div(value, value, digits_as_rational(below, false));
  return rational_as_double(value);
}

}  // namespace

std::uint64_t short_significand(const Digits& digits) {
  std::uint64_t value = 0;
  for (const char c : digits.text) {
    if (c >= '0' && c <= '9') value = value * 10 + static_cast<std::uint64_t>(c - '0');
  }
  return value;
}

double nearest_double(const Literal& literal) {
  const double size = literal_magnitude(literal);
  return literal.negative ? -size : size;
}

void enclose_literal(arb_ptr result, const Literal& literal, slong prec) {
  if (literal.kind == Literal::Kind::hexadecimal) {
    arb_set_fmpz(result, digits_as_integer(literal.digits, 16));
    arb_mul_2exp_si(result, result, literal.digits.last_place);
  } else {
    enclose_decimal_digits(result, literal.digits, prec);
  }
  if (literal.kind == Literal::Kind::fraction) {
    Ball below;
    enclose_decimal_digits(below, literal.denominator, prec);
    arb_div(result, result, below, prec);
  }
  if (literal.negative) arb_neg(result, result);
}

Rational exact_value(const Literal& literal) {
  Rational result = digits_as_rational(literal.digits, literal.kind == Literal::Kind::hexadecimal);
  if (literal.kind == Literal::Kind::fraction) {
    fmpq_div(result, result, digits_as_rational(literal.denominator, false));
  }
  if (literal.negative) fmpq_neg(result, result);
  return result;
}

}  // namespace quadcert::detail
