#include "quadcert/audit/check/read/literal.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace quadcert::detail {
namespace {

class LiteralParser {
 public:
  LiteralParser(std::string_view text, const LiteralSyntax& syntax)
      : text_(text), syntax_(syntax) {}

  std::optional<Literal> parse() {
    Literal result;
    result.negative = take_sign() < 0;
    if (at_ > 0 && syntax_.blanks != Blanks::none) at_ = after_blanks(at_);
    if (!(syntax_.words && take_word(result))) {
      if (!take_number(result)) return {};
      if (syntax_.fractions && result.kind == Literal::Kind::decimal) take_denominator(result);
    }
    result.text = text_.substr(0, at_);
    return result;
  }

 private:
  using Blanks = LiteralSyntax::Blanks;
  using Suffix = Literal::Suffix;

  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
  static bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }
  static bool is_name(char c) { return is_digit(c) || is_letter(c) || c == '_'; }
  static bool is_digit(char c, bool hex) {
    return is_digit(c) || (hex && lower(c) >= 'a' && lower(c) <= 'f');
  }

  char char_at(std::size_t place) const { return place < text_.size() ? text_[place] : '\0'; }

  std::size_t after_blanks(std::size_t place) const {
    while (char_at(place) == ' ') ++place;
    return place;
  }

  /// `word` is in lower case; the text may be in either.
  bool take(std::string_view word) {
    for (std::size_t i = 0; i < word.size(); ++i) {
      if (lower(char_at(at_ + i)) != word[i]) return false;
    }
    at_ += word.size();
    return true;
  }

  bool take_whole(std::string_view word) {
    const std::size_t start = at_;
    if (take(word) && !is_name(char_at(at_))) return true;
    at_ = start;
    return false;
  }

  /// Word processors turn a minus into U+2212 or an en dash.
  int take_sign() {
    if (take("-") || take("\u2212") || take("\u2013")) return -1;
    return take("+") ? 1 : 0;
  }

  bool take_word(Literal& result) {
    if (is_digit(char_at(at_)) && char_at(at_ + 2) != '#') return false;
    for (const std::string_view word : {"inf", "infinity", "\u221e", "1.#inf", "1.#inf00"}) {
      if (!take_whole(word)) continue;
      result.kind = Literal::Kind::infinity;
      return true;
    }
    for (const std::string_view word : {"nan(ind)", "nan", "nanq", "qnan", "indeterminate",
                                        "1.#qnan", "1.#qnan0", "1.#ind", "1.#ind00"}) {
      if (!take_whole(word)) continue;
      result.kind = Literal::Kind::nan;
      return true;
    }
    return false;
  }

  /// Where the digits go on after a separator at the cursor; the cursor itself if they do not.
  std::size_t after_separator(bool hex, bool in_decimals) const {
    const char separator = char_at(at_);
    if (separator == ' ' && syntax_.blanks == Blanks::anywhere) {
      const std::size_t next = after_blanks(at_);
      return is_digit(char_at(next)) ? next : at_;
    }
    if (at_ == 0 || !is_digit(char_at(at_ - 1), hex)) return at_;
    std::size_t end = at_ + 1;
    while (is_digit(char_at(end), hex)) ++end;
    const std::size_t length = end - at_ - 1;
    if (length == 0) return at_;
    if (separator == '\'') return at_ + 1;
    if (separator == '_') return ends_in_kind_number(length, end) ? at_ : at_ + 1;
    const bool grouped = separator == ' ' && syntax_.blanks == Blanks::grouped && in_decimals;
    return grouped && char_at(end) != syntax_.decimal_mark && ends_group() ? at_ + 1 : at_;
  }

  /// More than ten digits in a run are no group, so an integer after them is another number.
  bool ends_group() const {
    std::size_t run = 0;
    while (run < at_ && is_digit(char_at(at_ - run - 1))) ++run;
    return run <= 10;
  }

  /// 0.5_8 is Fortran's kind 8, but 0.577_350_8 has three groups of digits.
  bool ends_in_kind_number(std::size_t length, std::size_t end) const {
    const std::string_view group = text_.substr(at_ + 1, length);
    return (group == "4" || group == "8" || group == "10" || group == "16") &&
           !is_name(char_at(end)) && text_.substr(0, at_).find('_') == std::string_view::npos;
  }

  std::int64_t take_digits(Digits& digits, bool hex, bool in_decimals) {
    std::int64_t taken = 0;
    for (;;) {
      for (char c = char_at(at_); is_digit(c, hex); c = char_at(++at_), ++taken) {
        if (c == '0' && digits.count == 0) continue;
        ++digits.count;
        digits.trailing_zeros = c == '0' ? digits.trailing_zeros + 1 : 0;
      }
      const std::size_t next = taken > 0 || in_decimals ? after_separator(hex, in_decimals) : at_;
      if (next == at_) return taken;
      at_ = next;
    }
  }

  bool take_number(Literal& result) {
    const bool hex = char_at(at_) == '0' && lower(char_at(at_ + 1)) == 'x' &&
                     is_digit(char_at(at_ + (char_at(at_ + 2) == '.' ? 3 : 2)), true);
    if (hex) at_ += 2;
    result.kind = hex ? Literal::Kind::hexadecimal : Literal::Kind::decimal;
    const std::size_t start = at_;
    const std::int64_t whole = take_digits(result.digits, hex, false);
    std::int64_t decimals = 0;
    const char mark = hex ? '.' : syntax_.decimal_mark;
    if (char_at(at_) == mark && (mark == '.' || is_digit(char_at(at_ + 1)))) {
      ++at_;
      result.has_point = true;
      decimals = take_digits(result.digits, hex, true);
    }
    if (whole + decimals == 0) return false;
    result.digits.text = text_.substr(start, at_ - start);
    take_precision_mark();
    take_exponent(result);
    result.digits.last_place = result.exponent - decimals * (hex ? 4 : 1);
    take_suffix(result);
    return true;
  }

  /// Mathematica's 1.5`, 1.5`20. and 1.5``20.
  void take_precision_mark() {
    if (!take("`")) return;
    take("`");
    while (is_digit(char_at(at_)) || char_at(at_) == '.') ++at_;
  }

  /// Leaves the cursor anywhere if there is no marker.
  bool take_exponent_marker(const Literal& number, Suffix& suffix) {
    if (number.kind == Literal::Kind::hexadecimal) return take("p");
    if (syntax_.bare_exponent && number.has_point && (char_at(at_) == '-' || char_at(at_) == '+')) {
      const char next = char_at(at_ + 4);
      return is_digit(char_at(at_ + 1)) && is_digit(char_at(at_ + 2)) &&
             is_digit(char_at(at_ + 3)) && !is_digit(next) && next != syntax_.decimal_mark;
    }
    if (syntax_.blanks != Blanks::none) at_ = after_blanks(at_);
    if (take("e")) return true;
    if (take("d"))
      suffix = Suffix::binary64;
    else if (take("q"))
      suffix = Suffix::binary128;
    else if (take_whole("f32") || take_whole("f64") || take_whole("f128"))
      return false;
    else if (take("f"))
      suffix = Suffix::binary32;
    else
      return take("*^") || take("\u00d710^");
    return true;
  }

  void take_exponent(Literal& result) {
    constexpr std::int64_t saturation = 1'000'000'000'000'000;
    const std::size_t start = at_;
    Suffix suffix = Suffix::none;
    if (take_exponent_marker(result, suffix)) {
      if (syntax_.blanks == Blanks::anywhere) at_ = after_blanks(at_);
      const bool negative = take_sign() < 0;
      if (syntax_.blanks == Blanks::anywhere) at_ = after_blanks(at_);
      if (is_digit(char_at(at_))) {
        std::int64_t size = 0;
        for (; is_digit(char_at(at_)); ++at_) {
          size = std::min(saturation, size * 10 + (char_at(at_) - '0'));
        }
        result.exponent = negative ? -size : size;
        result.has_exponent = true;
        result.suffix = suffix;
        return;
      }
    }
    at_ = start;
  }

  void take_suffix(Literal& result) {
    if (!is_letter(char_at(at_)) && char_at(at_) != '_') return;
    static constexpr std::array<std::pair<std::string_view, Suffix>, 21> known{{
        {"f", Suffix::binary32},    {"f32", Suffix::binary32},   {"_f32", Suffix::binary32},
        {"_sp", Suffix::binary32},  {"_4", Suffix::binary32},    {"_real32", Suffix::binary32},
        {"d", Suffix::binary64},    {"f64", Suffix::binary64},   {"_f64", Suffix::binary64},
        {"_dp", Suffix::binary64},  {"_8", Suffix::binary64},    {"_real64", Suffix::binary64},
        {"l", Suffix::binary80},    {"w", Suffix::binary80},     {"_10", Suffix::binary80},
        {"q", Suffix::binary128},   {"f128", Suffix::binary128}, {"_f128", Suffix::binary128},
        {"_qp", Suffix::binary128}, {"_16", Suffix::binary128},  {"_real128", Suffix::binary128},
    }};
    for (const auto& [name, suffix] : known) {
      if (!take_whole(name)) continue;
      result.suffix = suffix;
      return;
    }
    if (char_at(at_) != '_' || !is_name(char_at(at_ + 1))) return;
    while (is_name(char_at(at_))) ++at_;
    result.suffix = Suffix::named_kind;
  }

  void take_denominator(Literal& result) {
    const std::size_t start = at_;
    at_ = after_blanks(at_);
    // With a blank before it, // more likely opens a comment.
    if ((at_ == start && take("//") && is_digit(char_at(at_))) || take("/")) {
      at_ = after_blanks(at_);
      Literal below;
      if (take_number(below) && below.kind == Literal::Kind::decimal && !below.is_zero()) {
        result.kind = Literal::Kind::fraction;
        result.denominator = below.digits;
        if (result.suffix == Suffix::none) result.suffix = below.suffix;
        return;
      }
    }
    at_ = start;
  }

  std::string_view text_;
  LiteralSyntax syntax_;
  std::size_t at_ = 0;
};

}  // namespace

std::optional<Literal> parse_literal(std::string_view text, const LiteralSyntax& syntax) {
  return LiteralParser(text, syntax).parse();
}

}  // namespace quadcert::detail
