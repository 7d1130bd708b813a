#include <array>
#include <charconv>
#include <cmath>

#include "quadcert/numeric/rounding/binary.hpp"
#include "quadcert/numeric/rounding/decimal.hpp"

namespace quadcert::detail {
namespace {

/// Lays out d.ddd…·10^exponent as Python does, so that it never looks like an integer.
void append_floating(std::string& out, std::string_view digits, slong exponent) {
  const slong zeros = exponent + 1 - static_cast<slong>(digits.size());
  if (zeros < 0 || exponent >= 16) {
    append_decimal(out, digits, exponent);
    if (zeros == 0) out += ".0";  // append_decimal() gave an integer
    return;
  }
  out.append(digits).append(to_size(zeros), '0').append(".0");
}

}  // namespace

void append_shortest_decimal(std::string& out, double x, BinaryType type) {
  if (std::signbit(x)) out += '-';
  if (std::isinf(x)) {
    out += "inf";
    return;
  }
  std::array<char, 32> buffer{};
  char* begin = buffer.data();
  char* const limit = begin + buffer.size();
  constexpr auto style = std::chars_format::scientific;
  const char* const end =
      type == BinaryType::binary32
          ? std::to_chars(begin, limit, static_cast<float>(std::abs(x)), style).ptr
          : std::to_chars(begin, limit, std::abs(x), style).ptr;
  if (begin[1] == '.') {
    begin[1] = begin[0];
    ++begin;
  }
  const char* const mark = end[-4] == 'e' ? end - 4 : end - 5;  // "e-05" or "e-305"
  slong exponent = 0;
  std::from_chars(mark + 2, end, exponent);
  append_floating(out, {begin, to_size(mark - begin)}, mark[1] == '-' ? -exponent : exponent);
}

std::string full_decimal_text(const BinaryNumber& x) {
  std::string out = x.negative ? "-" : "";
  if (x.significand == 0) return out + (x.infinite ? "inf" : "0.0");
  Ball exact;
  arb_set_arf(exact, x.to_float());
  DecimalNumber decimal;
  DecimalRounder(binary_format(x.type).digits).round(exact, decimal);
  decimal.digits.erase(decimal.digits.find_last_not_of('0') + 1);
  append_floating(out, decimal.digits, decimal.exponent);
  return out;
}

std::string decimal_text(const BinaryNumber& x) {
  if (!fits_double(x.type)) return full_decimal_text(x);
  std::string out;
  append_shortest_decimal(out, x.to_double(), x.type);
  return out;
}

std::string hex_text(const BinaryNumber& x) {
  std::string out = x.negative ? "-" : "";
  if (x.significand == 0) return out + (x.infinite ? "inf" : "0x0p+0");
  Uint128 bits = x.significand;
  int exponent = x.exponent + 127;
  for (const int step : {64, 32, 16, 8, 4, 2, 1}) {
    if (bits >> (128 - step) != 0) continue;
    bits <<= step;
    exponent -= step;
  }
  bits <<= 1;
  out += bits == 0 ? "0x1" : "0x1.";
  for (; bits != 0; bits <<= 4) out += "0123456789abcdef"[static_cast<unsigned>(bits >> 124)];
  return out + (exponent < 0 ? "p" : "p+") + std::to_string(exponent);
}

}  // namespace quadcert::detail
