#include "quadcert/audit/scan/signs.hpp"

#include <algorithm>

namespace quadcert::detail::scan {
namespace {

/// For a table that has each node twice. The other pairs show which sign comes first.
std::optional<Pin> wrong_sign_in_pairs(const Source& source, const Run& table) {
  const auto is_negative = [&](const Pin& pin) { return source.numerals[pin.numeral].negative; };
  std::vector<const Pin*> firsts(to_size(table.column->size()));
  std::vector<std::pair<Pin, Pin>> alike;
  int balanced = 0;
  int minus_first = 0;
  for (const Pin& pin : table.pins) {
    const Pin*& first = firsts[to_size(pin.entry)];
    if (first == nullptr) {
      first = &pin;
    } else if (is_negative(*first) == is_negative(pin)) {
      alike.emplace_back(*first, pin);
    } else {
      ++balanced;
      if (is_negative(*first)) ++minus_first;
    }
  }
  if (alike.size() != 1 || balanced == 0) return {};
  const auto& [first, second] = alike[0];
  return is_negative(first) == (2 * minus_first >= balanced) ? second : first;
}

/// A table may be negated as a whole.
std::optional<Pin> lone_wrong_sign(const Source& source, const Run& table) {
  std::vector<Pin> agreeing;
  std::vector<Pin> opposed;
  for (const Pin& pin : table.pins) {
    const bool negative = table.column->signed_value(pin.entry) < 0;
    (source.numerals[pin.numeral].negative == negative ? agreeing : opposed).push_back(pin);
  }
  if (opposed.size() == 1 && agreeing.size() >= 3) return opposed[0];
  if (agreeing.size() == 1 && opposed.size() >= 3) return agreeing[0];
  return {};
}

}  // namespace

std::optional<Pin> find_wrong_sign(const Source& source, const Run& table) {
  const KnownColumn& column = *table.column;
  const auto is_operand = [&](const Pin& pin) { return source.numerals[pin.numeral].operand; };
  if (std::any_of(table.pins.begin(), table.pins.end(), is_operand)) return {};
  const std::vector<int> counts = count_pins(table);
  bool each_once = true;
  bool each_twice = column.is_folded();
  for (int entry = 0; entry < column.size(); ++entry) {
    if (column.is_trivial(entry)) continue;
    const int count = counts[to_size(entry)];
    each_once = each_once && count == 1;
    each_twice = each_twice && count == (2 * column.row_of(entry) + 1 == column.rows() ? 1 : 2);
  }
  if (each_twice && column.holds_nodes()) return wrong_sign_in_pairs(source, table);
  return each_once || each_twice ? lone_wrong_sign(source, table) : std::nullopt;
}

}  // namespace quadcert::detail::scan
