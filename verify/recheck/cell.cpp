#include "recheck/cell.hpp"

#include <algorithm>
#include <cstdlib>

#include "recheck/numbers.hpp"

namespace quadcert::recheck {
namespace {

mpq_class radix_power(int radix, long exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), static_cast<unsigned long>(radix),
                static_cast<unsigned long>(std::abs(exponent)));
  return exponent < 0 ? mpq_class(1, power) : mpq_class(power);
}

/// The e with radix^e ≤ x < radix^(e+1), for x > 0.
long leading_exponent(const mpq_class& x, int radix) {
  long e = static_cast<long>(mpz_sizeinbase(x.get_num_mpz_t(), radix)) -
           static_cast<long>(mpz_sizeinbase(x.get_den_mpz_t(), radix)) + 1;
  while (radix_power(radix, e) > x) --e;
  return e;
}

/// The distance from the greatest number of the format that is at most x, to the next.
mpq_class spacing_at(const mpq_class& x, const NumberFormat& format) {
  const long least = 1 - format.max_exponent;
  long e = x == 0 ? least : leading_exponent(x, format.radix);
  if (format.radix == 2) e = std::max(e, least);
  return radix_power(format.radix, e - format.digits + 1);
}

/// For x ≥ 0, with ties to even and no overflow.
mpq_class nearest_in(const NumberFormat& format, const mpq_class& x) {
  const mpq_class unit = spacing_at(x, format);
  mpz_class count(x / unit);
  const int side = cmp(x / unit - count, mpq_class(1, 2));
  if (side > 0 || (side == 0 && count % 2 == 1)) ++count;
  return count * unit;
}

/// For a number x ≥ 0 of the format. A binary zero stands for the side of its sign.
Cell cell_around(const mpq_class& x, const NumberFormat& format) {
  if (x == 0 && format.radix == 10) return {CellEnd{0}, CellEnd{0}};
  const auto end = [&](const mpq_class& t) { return CellEnd{t, nearest_in(format, t) == x}; };
  const mpq_class above = spacing_at(x, format);
  const mpq_class below = x == 0 ? x : spacing_at(x - above / 16, format);
  return {end(x - below / 2), end(x + above / 2)};
}

/// The place value of a decimal's last digit. The zeros that pad "1200.0" do not count.
mpq_class last_place(std::string text, const mpq_class& value) {
  const bool padded = text.ends_with(".0") || text.find('.') == std::string::npos;
  const std::size_t last = text.find_last_of("0123456789", text.find_first_of("eE"));
  for (std::size_t i = 0; i < last; ++i) text[i] = text[i] == '.' ? '.' : '0';
  text[last] = '1';
  mpq_class place = read_literal(text).value();
  while (padded && value != 0 && mpq_class(value / place / 10).get_den() == 1) place *= 10;
  return place;
}

/// Several decimals of one length may read back to a binary number. Only the nearest is its name.
bool is_nearest_name(const std::string& text, const mpq_class& value, const mpq_class& number,
                     const NumberFormat& format) {
  const mpq_class rival = value + sgn(number - value) * last_place(text, value);
  return abs(rival - number) >= abs(value - number) || nearest_in(format, rival) != number;
}

std::optional<Cell> unsigned_cell(const std::string& text, const NumberFormat& format) {
  const bool binary = format.radix == 2;
  const mpq_class overflow = radix_power(2, format.max_exponent + 1);
  if (binary && text == "inf") return Cell{cell_around(overflow, format).low, std::nullopt};
  const std::optional<mpq_class> value = read_literal(text);
  if (!value || text[0] == '-' || text[0] == '+' || (binary && *value >= overflow))
    return std::nullopt;
  const mpq_class number = nearest_in(format, *value);
  if (number != *value) {
    const bool hex = text.find_first_of("xX") != std::string::npos;
    if (!binary || hex || number == overflow) return std::nullopt;
    if (!is_nearest_name(text, *value, number, format)) return std::nullopt;
  }
  return cell_around(number, format);
}

std::optional<CellEnd> negated(const std::optional<CellEnd>& end) {
  return end ? std::optional(CellEnd{-end->value, end->included}) : std::nullopt;
}

}  // namespace

std::optional<Cell> rounding_cell(const std::string& entry, const NumberFormat& format) {
  if (format.digits == 0) {
    const std::size_t slash = entry.find('/');
    const auto numerator = read_literal(entry.substr(0, slash));
    const auto denominator =
        read_literal(slash == std::string::npos ? "1" : entry.substr(slash + 1));
    if (!numerator || !denominator || *denominator == 0) return std::nullopt;
    const CellEnd point{*numerator / *denominator};
    return Cell{point, point};
  }
  if (!entry.starts_with('-')) return unsigned_cell(entry, format);
  std::optional<Cell> cell = unsigned_cell(entry.substr(1), format);
  if (!cell) return cell;
  if (cell->low && cell->low->value == 0) cell->low->included = false;  // an exact zero has no sign
  return Cell{negated(cell->high), negated(cell->low)};
}

}  // namespace quadcert::recheck
