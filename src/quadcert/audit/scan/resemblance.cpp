#include "quadcert/audit/scan/resemblance.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <string_view>

namespace quadcert::detail::scan {
namespace {

/// The last digit of `found` may have been rounded up.
std::size_t matching_digits(std::string_view found, std::string_view expected) {
  const std::size_t length = std::min(found.size(), expected.size());
  std::size_t at = 0;
  while (at < length && found[at] == expected[at]) ++at;
  return at + 1 == found.size() && at < length && found[at] == expected[at] + 1 ? at + 1 : at;
}

std::size_t matching_despite_one_slip(std::string_view found, std::string_view expected) {
  const std::size_t at = matching_digits(found, expected);
  if (at >= std::min(found.size(), expected.size())) return at;
  const auto resumed = [&](std::size_t in_found, std::size_t in_expected) {
    return at + matching_digits(found.substr(at + in_found), expected.substr(at + in_expected));
  };
  const bool swapped = at + 1 < std::min(found.size(), expected.size()) &&
                       found[at] == expected[at + 1] && found[at + 1] == expected[at];
  return std::max({resumed(1, 1), resumed(0, 1), resumed(1, 0), swapped ? resumed(2, 2) + 2 : 0});
}

}  // namespace

DigitString digit_string(double x, int digits) {
  std::array<char, 48> buffer{};
  char* const end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), x,
                                  std::chars_format::scientific, 16)
                        .ptr;
  char* const mark = std::find(buffer.data(), end, 'e');
  DigitString result{buffer[0] + std::string(buffer.data() + 2, mark), 0};
  result.digits.resize(static_cast<std::size_t>(std::min(digits, 17)));
  std::from_chars(mark[1] == '+' ? mark + 2 : mark + 1, end, result.exponent);
  return result;
}

Resemblance resemblance(const DigitString& found, const DigitString& expected) {
  const std::size_t same = matching_digits(found.digits, expected.digits);
  const std::size_t slipped = matching_despite_one_slip(found.digits, expected.digits);
  const long shift = found.exponent - expected.exponent;
  if (shift == 0) return {static_cast<int>(same), static_cast<int>(slipped)};

  // A slip in the digits before the point, or in leading zeros, changes the exponent too.
  std::size_t best = std::abs(shift) == 1 ? slipped : same;
  if (std::abs(shift) <= 20) {
    const std::string zeros(static_cast<std::size_t>(std::abs(shift)), '0');
    const std::size_t by_place =
        shift > 0 ? matching_despite_one_slip(found.digits, zeros + expected.digits)
                  : matching_despite_one_slip(zeros + found.digits, expected.digits);
    best = std::max(best, by_place - std::min(by_place, zeros.size() - 1));
  }
  return {0, static_cast<int>(best)};
}

}  // namespace quadcert::detail::scan
