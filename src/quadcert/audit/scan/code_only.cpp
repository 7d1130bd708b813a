#include "quadcert/audit/scan/code_only.hpp"

#include <algorithm>
#include <array>

#include "quadcert/audit/scan/characters.hpp"

namespace quadcert::detail::scan {
namespace {

class Eraser {
 public:
  Eraser(std::string_view text, Language language) : code_(text), language_(language) {}

  std::string run() && {
    if (language_ == Language::fortran_fixed) erase_fixed_fields();
    std::array<bool, 256> special{};
    for (const char c : special_characters()) special[static_cast<unsigned char>(c)] = true;
    for (std::size_t at = 0; at < code_.size();) {
      at = special[static_cast<unsigned char>(code_[at])] ? step(at) : at + 1;
    }
    return std::move(code_);
  }

 private:
  std::string_view special_characters() const {
    switch (language_) {
      case Language::c:
      case Language::rust:
        return "/\"'\\";
      case Language::python:
      case Language::julia:
        return "#\"'\\";
      case Language::matlab:
        return "%#\"'.";
      default:
        return "!\"'&";
    }
  }

  std::string_view from(std::size_t at) const {
    return std::string_view(code_).substr(std::min(at, code_.size()));
  }
  char before(std::size_t at) const { return at == 0 ? '\n' : code_[at - 1]; }
  std::size_t line_end(std::size_t at) const {
    return std::min(code_.find('\n', at), code_.size());
  }

  std::size_t erase(std::size_t begin, std::size_t end) {
    end = std::min(end, code_.size());
    std::fill(code_.data() + begin, code_.data() + end, ' ');
    return end;
  }

  /// Erases what starts at a special character, and returns where to go on.
  std::size_t step(std::size_t at) {
    const std::string_view rest = from(at);
    switch (rest[0]) {
      case '/':
        if (rest.starts_with("/*")) return block(at, language_ == Language::rust ? "/*" : "", "*/");
        return rest.starts_with("//") ? erase(at, line_end(at)) : at + 1;
      case '#':
        if (language_ == Language::julia && rest.starts_with("#=")) return block(at, "#=", "=#");
        return erase(at, line_end(at));
      case '%':
        return opens_matlab_block(at) ? block(at, "%{", "%}") : erase(at, line_end(at));
      case '!':
        return erase(at, line_end(at));
      case '.':
        return rest.starts_with("...") ? erase(at, line_end(at) + 1) : at + 1;
      case '&':
      case '\\':
        return erase(at, at + 1);
      case '\'':
        return apostrophe(at);
      default:
        return string(at);
    }
  }

  bool opens_matlab_block(std::size_t at) const {
    if (!from(at).starts_with("%{")) return false;
    const std::size_t next = code_.find_first_not_of(" \t", at + 2);
    return next == std::string::npos || code_[next] == '\n';
  }

  /// A comment whose marks have two characters. `open` is empty unless such comments nest.
  std::size_t block(std::size_t begin, std::string_view open, std::string_view close) {
    if (open.empty()) {
      const std::size_t end = code_.find(close, begin + 2);
      return erase(begin, end == std::string::npos ? end : end + 2);
    }
    std::size_t at = begin + 2;
    for (std::size_t depth = 1; depth > 0 && at < code_.size(); ++at) {
      const bool opens = from(at).starts_with(open);
      if (!opens && !from(at).starts_with(close)) continue;
      depth = opens ? depth + 1 : depth - 1;
      ++at;
    }
    return erase(begin, at);
  }

  /// It may also be a digit separator, a transposition or a Rust lifetime.
  std::size_t apostrophe(std::size_t at) {
    if (language_ == Language::c && is_hex_digit(before(at))) return at + 1;
    if (language_ == Language::matlab || language_ == Language::julia) {
      const char last = before(at);
      if (is_word_character(last) || is_one_of(last, ")]}.'")) return at + 1;
    }
    if (language_ == Language::rust) {
      const bool character = from(at + 1).starts_with('\\') || from(at + 2).starts_with('\'');
      if (!character) return at + 1;
    }
    return string(at);
  }

  /// The mark that ends a raw string of C++ or Rust, or nothing for any other string.
  std::string raw_string_end(std::size_t quote) const {
    if (code_[quote] != '"') return "";
    if (language_ == Language::c && before(quote) == 'R') {
      const std::size_t length = from(quote + 1).substr(0, 17).find('(');
      if (length != std::string_view::npos) return ")" + code_.substr(quote + 1, length) + '"';
    }
    if (language_ == Language::rust) {
      std::size_t start = quote;
      while (before(start) == '#' && quote - start < 255) --start;
      if (before(start) == 'r') return '"' + std::string(quote - start, '#');
    }
    return "";
  }

  std::size_t string(std::size_t begin) {
    const std::string raw_end = raw_string_end(begin);
    const bool has_triples = language_ == Language::python || language_ == Language::julia;
    const bool triple = has_triples && from(begin).starts_with(std::string(3, code_[begin]));
    const std::size_t marks = triple ? 3 : 1;
    const std::string close = raw_end.empty() ? std::string(marks, code_[begin]) : raw_end;
    const bool multiline = triple || !raw_end.empty() || language_ == Language::rust ||
                           (language_ == Language::julia && close == "\"");
    const bool escapes = raw_end.empty() && is_one_of('\\', special_characters());
    std::size_t at = begin + marks;
    for (; at < code_.size() && (multiline || code_[at] != '\n'); ++at) {
      if (code_[at] == close[0] && from(at).starts_with(close)) {
        const std::string_view content = from(begin + marks).substr(0, at - begin - marks);
        if (!holds_only_numbers(content)) return erase(begin, at + close.size());
        return at + close.size();
      }
      if (escapes && code_[at] == '\\') ++at;
    }
    return erase(begin, at);
  }

  static bool holds_only_numbers(std::string_view content) {
    return content.find_first_not_of("0123456789.+-eEdD,;[] \t\n") == std::string_view::npos;
  }

  void erase_fixed_fields() {
    for (std::size_t begin = 0; begin < code_.size();) {
      const std::size_t end = line_end(begin);
      const std::string_view line = from(begin).substr(0, end - begin);
      if (!line.empty() && is_one_of(line[0], "cC*")) {
        erase(begin, end);
      } else {
        if (has_sequence_number(line)) erase(begin + 72, end);
        erase(begin, begin + margin_length(line));
      }
      begin = end + 1;
    }
  }

  /// The columns of a label and a continuation mark, also in the form with a tab.
  static std::size_t margin_length(std::string_view line) {
    const std::size_t label = std::min(line.find_first_not_of(" 0123456789"), line.size());
    if (label < 6 && label + 1 < line.size() && line[label] == '\t') {
      const bool continues = line[label + 1] >= '1' && line[label + 1] <= '9';
      return continues ? label + 2 : label + 1;
    }
    return label >= 5 && line.size() >= 6 ? 6 : 0;
  }

  /// Many compilers are told to read past column 72, so only a full card is cut there.
  static bool has_sequence_number(std::string_view line) {
    if (line.size() != 80 || !is_digit(line.back())) return false;
    const bool ends_literal = is_digit(line[71]) && is_digit(line[72]);
    if (ends_literal && !line.substr(72).starts_with("000")) return false;
    const auto belongs = [](char c) { return is_word_character(c) || c == ' '; };
    return std::all_of(line.begin() + 72, line.end(), belongs);
  }

  std::string code_;
  Language language_;
};

}  // namespace

std::string code_only(std::string_view text, Language language) {
  return Eraser(text, language).run();
}

}  // namespace quadcert::detail::scan
