#include "quadcert/audit/scan/lexer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "quadcert/audit/scan/characters.hpp"
#include "quadcert/audit/scan/code_only.hpp"
#include "quadcert/errors.hpp"

namespace quadcert::detail::scan {
namespace {

constexpr std::string_view unicode_minus = "\xE2\x88\x92";
constexpr int max_decimal_exponent = 300;

double power_of_ten(int exponent) {
  static const auto powers = [] {
    std::array<double, 2 * max_decimal_exponent + 1> table{};
    int power = -max_decimal_exponent;
    for (double& entry : table) entry = std::pow(10.0, power++);
    return table;
  }();
  if (std::abs(exponent) > max_decimal_exponent) return exponent < 0 ? 0 : HUGE_VAL;
  const int index = exponent + max_decimal_exponent;
  return powers[static_cast<std::size_t>(index)];
}

struct Mantissa {
  std::uint64_t leading = 0;  ///< the first `kept` significant digits
  int kept = 0;
  int written = 0;  ///< digits from the first that is not 0
  int significant = 0;
  int decimals = 0;
  bool has_point = false;
};

class Lexer {
 public:
  Lexer(std::string_view code, Language language)
      : code_(code),
        language_(language),
        fortran_(language == Language::fortran || language == Language::fortran_fixed) {}

  std::vector<Numeral> run() && {
    numerals_.reserve(static_cast<std::size_t>(std::count(code_.begin(), code_.end(), '.')));
    for (std::size_t at = 0; at < code_.size();) {
      const char c = code_[at];
      if (is_blank(c)) {
        ++at;
      } else if (c == '.' && peek(at + 1) == '.') {
        at += 2;  // a range, as in 0..4
      } else if (is_digit(c) || (c == '.' && is_digit(peek(at + 1)))) {
        at = number(at);
      } else if (starts_unicode_minus(at)) {
        at += unicode_minus.size();
      } else if (is_word_character(c)) {
        at = word(at);
      } else {
        if (c == '=' || c == ';') ++statement_;
        if (c != '-' && c != '+') mix(c);
        ++at;
      }
    }
    return std::move(numerals_);
  }

 private:
  char peek(std::size_t at) const { return at < code_.size() ? code_[at] : '\0'; }
  void mix(char c) { separator_ = separator_ * 31 + static_cast<unsigned char>(c); }
  bool starts_unicode_minus(std::size_t at) const {
    return code_[at] == unicode_minus[0] && code_.substr(at).starts_with(unicode_minus);
  }

  std::size_t word(std::size_t at) {
    for (; is_word_character(peek(at)); ++at) {
      if (!is_digit(code_[at])) mix(code_[at]);
    }
    return at;
  }

  std::size_t skip_blanks(std::size_t at) const {
    while (is_blank(peek(at))) ++at;
    return at;
  }

  /// The offset just after the last character before `at` that is not blank.
  std::size_t skip_blanks_back(std::size_t at) const {
    while (at > 0 && is_blank(code_[at - 1])) --at;
    return at;
  }

  /// Fortran lets a literal hold blanks, and go on in a continuation line. The mark of one has
  /// been erased, but no other line can start with a digit once the labels have gone too.
  std::size_t skip_inner_separators(std::size_t at) const {
    if (fortran_) return skip_blanks(at);
    while (peek(at) == '_' || (peek(at) == '\'' && language_ == Language::c)) ++at;
    return at;
  }

  std::size_t read_mantissa(std::size_t at, bool hex, Mantissa& result) const {
    const unsigned base = hex ? 16 : 10;
    const int most_kept = hex ? 15 : 18;
    Mantissa mantissa;
    const auto is_place = [hex](char c) { return hex ? is_hex_digit(c) : is_digit(c); };
    for (;; ++at) {
      if (peek(at) == '.' && !mantissa.has_point && peek(at + 1) != '.') {
        mantissa.has_point = true;
        continue;
      }
      if (!is_place(peek(at))) {
        const std::size_t next = skip_inner_separators(at);
        // Digits before another point begin another number, as in a string of them.
        if (!is_place(peek(next)) || (fortran_ && !continues_fraction(next, mantissa))) break;
        at = next;
      }
      const char c = code_[at];
      const auto digit = static_cast<unsigned>(is_digit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
      if (mantissa.has_point) ++mantissa.decimals;
      if (digit == 0 && mantissa.written == 0) continue;
      ++mantissa.written;
      mantissa.significant = digit != 0 ? mantissa.written : mantissa.significant;
      if (mantissa.kept < most_kept) {
        mantissa.leading = mantissa.leading * base + digit;
        ++mantissa.kept;
      }
    }
    result = mantissa;
    return at;
  }

  bool continues_fraction(std::size_t at, const Mantissa& mantissa) const {
    while (is_digit(peek(at))) ++at;
    return mantissa.has_point && peek(at) != '.';
  }

  /// Returns `begin` if no exponent starts there.
  std::size_t read_exponent(std::size_t begin, bool hex, int& exponent) const {
    const auto skip = [&](std::size_t at) { return fortran_ ? skip_blanks(at) : at; };
    const std::string_view letters = hex ? "pP" : language_ == Language::julia ? "eEf" : "eEdDqQ";
    std::size_t at = skip_inner_separators(begin);
    if (!is_one_of(peek(at), letters)) return begin;
    at = skip(at + 1);
    const bool negative = peek(at) == '-';
    if (negative || peek(at) == '+') at = skip(at + 1);
    if (!is_digit(peek(at))) return begin;
    for (; is_digit(peek(at)); ++at) exponent = std::min(exponent * 10 + code_[at] - '0', 100'000);
    if (negative) exponent = -exponent;
    return at;
  }

  std::size_t number(std::size_t begin) {
    const bool hex = code_[begin] == '0' && is_one_of(peek(begin + 1), "xX");
    Mantissa mantissa;
    int exponent = 0;
    const std::size_t digits_end = read_mantissa(hex ? begin + 2 : begin, hex, mantissa);
    const std::size_t suffix = read_exponent(digits_end, hex, exponent);
    std::size_t end = suffix;
    while (is_word_character(peek(end))) ++end;
    if (end == begin) return begin + 1;
    const bool real = suffix > digits_end || (mantissa.has_point && !hex);
    if (!real && !(mantissa.written == 0 && is_between_commas(begin, end))) return end;

    Numeral numeral;
    numeral.begin = static_cast<std::uint32_t>(begin);
    numeral.exponent = static_cast<std::uint32_t>(digits_end);
    numeral.suffix = static_cast<std::uint32_t>(suffix);
    numeral.end = static_cast<std::uint32_t>(end);
    numeral.hex = hex;
    if (!set_value(numeral, mantissa, exponent)) return end;
    read_context(numeral);
    numeral.statement = statement_;
    numeral.separator = separator_;
    separator_ = 0;
    numerals_.push_back(numeral);
    return end;
  }

  bool is_between_commas(std::size_t begin, std::size_t end) const {
    const std::size_t last = skip_blanks_back(begin);
    return last > 0 && code_[last - 1] == ',' && peek(skip_blanks(end)) == ',';
  }

  /// False if no rule could hold the number.
  static bool set_value(Numeral& numeral, const Mantissa& mantissa, int exponent) {
    if (mantissa.written == 0) return true;
    if (mantissa.written > max_literal_digits) return false;
    const auto place = [&](int digit) {
      const int shift = mantissa.written - digit - mantissa.decimals;
      return numeral.hex ? std::ldexp(1.0, exponent + 4 * shift) : power_of_ten(exponent + shift);
    };
    numeral.value = static_cast<double>(mantissa.leading) * place(mantissa.kept);
    numeral.unit = place(mantissa.significant);
    const int digits = numeral.hex ? mantissa.significant * 6 / 5 : mantissa.significant;
    numeral.digits = static_cast<std::uint16_t>(digits);
    numeral.trailing_zeros = static_cast<std::uint16_t>(mantissa.written - mantissa.significant);
    return std::isnormal(numeral.value);
  }

  void read_context(Numeral& numeral) const {
    std::size_t at = skip_blanks_back(numeral.begin);
    const bool wide_minus = code_.substr(0, at).ends_with(unicode_minus);
    const bool has_sign = wide_minus || (at > 0 && is_one_of(code_[at - 1], "+-"));
    numeral.negative = has_sign && code_[at - 1] != '+';
    const bool spaced_sign = at < numeral.begin;
    numeral.sign = numeral.begin;
    if (has_sign) {
      numeral.sign = static_cast<std::uint32_t>(at - (wide_minus ? unicode_minus.size() : 1));
      at = skip_blanks_back(numeral.sign);
    }
    const char last = at == 0 ? ' ' : code_[at - 1];
    const bool follows_literal = !numerals_.empty() && numerals_.back().end == at;
    // In [1.5 -2.5] the sign starts an element.
    const bool starts_element = follows_literal && at < numeral.sign && !spaced_sign;
    const bool in_sum = has_sign && !starts_element &&
                        (follows_literal || is_word_character(last) || is_one_of(last, ")]"));
    // A slash may also open the values of a DATA statement or an array constructor.
    const bool divides = last == '/' && (!fortran_ || follows_slashed_literal(at - 1));
    numeral.operand = in_sum || divides || is_one_of(last, "*^") || precedes_operator(numeral.end);
  }

  bool follows_slashed_literal(std::size_t slash) const {
    return !numerals_.empty() && numerals_.back().end == skip_blanks_back(slash);
  }

  bool precedes_operator(std::size_t end) const {
    const std::size_t at = skip_blanks(end);
    const char next = peek(at);
    if (next == '+' || next == '-') return at == end || is_blank(peek(at + 1));
    if (next == '/') return !fortran_ || is_digit(peek(skip_blanks(at + 1)));
    return next == '*' || next == '^';
  }

  std::string_view code_;
  Language language_;
  bool fortran_;
  std::vector<Numeral> numerals_;
  std::uint32_t statement_ = 0;
  std::uint32_t separator_ = 0;
};

}  // namespace

std::string Source::bare(const Numeral& numeral) const {
  std::string result;
  for (std::size_t at = numeral.begin; at < numeral.suffix; ++at) {
    const char c = code[at];
    if (is_blank(c) || c == '_' || c == '\'') continue;
    result += !numeral.hex && is_letter(c) ? 'e' : c;
  }
  return result;
}

DigitString Source::significant_digits(const Numeral& numeral) const {
  if (numeral.hex) return digit_string(numeral.value, numeral.digits);
  std::string result(numeral.digits, '0');
  std::size_t count = 0;
  for (std::size_t at = numeral.begin; count < result.size(); ++at) {
    const char c = code[at];
    if (is_digit(c) && (c != '0' || count > 0)) result[count++] = c;
  }
  const double first_place = numeral.value / (result[0] - '0' + 0.5);
  return {std::move(result), std::lround(std::log10(first_place))};
}

Source lex(std::string_view text, Language language) {
  if (text.size() > max_source_bytes) {
    throw InputError("the text is longer than the limit of " + std::to_string(max_source_bytes) +
                     " bytes");
  }
  Source source{text, code_only(text, language), {}};
  source.numerals = Lexer(source.code, language).run();
  return source;
}

}  // namespace quadcert::detail::scan
