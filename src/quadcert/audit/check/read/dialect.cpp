#include "quadcert/audit/check/read/dialect.hpp"

#include <algorithm>

#include "quadcert/audit/check/read/labels.hpp"

namespace quadcert::detail::checking {
namespace {

std::size_t digits_from(std::string_view line, std::size_t at) {
  std::size_t end = at;
  while (end < line.size() && is_ascii_digit(line[end])) ++end;
  return end - at;
}

/// How many lines show each habit.
struct DialectVotes {
  int points = 0;
  int decimal_commas = 0;
  int grouped = 0;
  int ungrouped = 0;
  int evenly_grouped = 0;  ///< as no row of separate numbers is, so one is enough

  void count(std::string_view line) {
    line = line.substr(0, std::min({line.find_first_of("#!%"), line.find("//"), line.size()}));
    const bool has_point = count_marks(line, '.');
    points += has_point ? 1 : 0;
    if (!has_point && has_decimal_comma(line) && count_marks(line, ',')) ++decimal_commas;
  }

 private:
  /// "1,5;2,5", "1,5 2,5" and "0,57735" have decimal commas; "1,1" and "0,4/3" have not.
  static bool has_decimal_comma(std::string_view line) {
    if (line.find('/') != line.npos) return false;
    for (std::size_t at = line.find(',', 1); at != line.npos; at = line.find(',', at + 1)) {
      const std::size_t decimals = digits_from(line, at + 1);
      if (!is_ascii_digit(line[at - 1]) || decimals == 0) continue;
      if (decimals >= 3 || line.find_first_of(";\t\"|") != line.npos) return true;
      const std::size_t blank = line.find(' ', at);
      if (blank != line.npos && line.find(',', blank) != line.npos) return true;
    }
    return false;
  }

  static bool is_group(std::string_view line, std::size_t at, char mark) {
    const std::size_t end = at + digits_from(line, at);
    return end > at && (end == line.size() || line[end] != mark);
  }

  /// Whether the mark stands before a digit. Decimals that go on after a blank are grouped.
  bool count_marks(std::string_view line, char mark) {
    bool found = false;
    for (std::size_t at = line.find(mark); at != line.npos; at = line.find(mark, at + 1)) {
      const std::size_t first = digits_from(line, at + 1);
      if (first == 0) continue;
      found = true;
      const std::size_t blank = at + 1 + first;
      const std::size_t second =
          blank < line.size() && line[blank] == ' ' ? digits_from(line, blank + 1) : 0;
      const std::size_t end = blank + 1 + second;
      if (second >= 3 && first <= 10 && is_group(line, blank + 1, mark)) {
        ++grouped;
        const bool goes_on = end < line.size() && line[end] == ' ' && is_group(line, end + 1, mark);
        if (second == first && (first >= 5 || goes_on)) ++evenly_grouped;
      } else if (first > 5) {
        ++ungrouped;
      }
    }
    return found;
  }
};

}  // namespace

LiteralSyntax table_dialect(std::string_view text) {
  constexpr std::size_t enough = 1 << 20;
  text = text.substr(0, enough);
  DialectVotes votes;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find('\n', at), text.size());
    votes.count(text.substr(at, end - at));
    at = end + 1;
  }
  LiteralSyntax syntax{.fractions = true, .words = true, .bare_exponent = true};
  if (votes.decimal_commas > votes.points) syntax.decimal_mark = ',';
  if (votes.grouped > votes.ungrouped || votes.evenly_grouped > 0) {
    syntax.blanks = LiteralSyntax::Blanks::grouped;
  }
  return syntax;
}

}  // namespace quadcert::detail::checking
