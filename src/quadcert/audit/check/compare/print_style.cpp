#include "quadcert/audit/check/compare/print_style.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <functional>
#include <set>
#include <vector>

namespace quadcert::detail::checking {
namespace {

slong shortest_length(double value) {
  std::array<char, 32> text{};
  char* const end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  return std::count_if(text.begin(), std::find(text.begin(), end, 'e'),
                       [](char c) { return c >= '0' && c <= '9'; });
}

/// The greatest, unless it stands alone above one that most share: then a digit was typed twice.
slong usual_greatest(std::vector<slong> values) {
  std::sort(values.begin(), values.end(), std::greater<>());
  if (values.size() < 3 || values[0] == values[1]) return values[0];
  const auto shared = std::count(values.begin(), values.end(), values[1]);
  return 3 * to_size(shared) >= 2 * values.size() ? values[1] : values[0];
}

class StyleSurvey {
 public:
  explicit StyleSurvey(const CheckedColumn& column) : column_(column) {
    for (const std::size_t row : spread_positions(column.series.size(), 2000)) visit(row);
  }

  PrintStyle result() {
    if (lengths_.empty()) return style_;
    const slong longest = *std::max_element(lengths_.begin(), lengths_.end());
    style_.digits = longest == 17 ? longest : usual_greatest(lengths_);
    const slong finest = -usual_greatest(decimals_);
    const auto share = [&](const std::vector<slong>& values) {
      return to_size(std::count(values.begin(), values.end(), -finest));
    };
    const std::size_t fixed = share(decimals_) + share(decimals_of_zeros_);
    const bool looks_shortest =
        style_.is_shortest && longest >= 16 && share(decimals_) < decimals_.size();
    const bool has_stray = share(decimals_) < decimals_.size() &&
                           *std::max_element(decimals_.begin(), decimals_.end()) > -finest &&
                           longest == style_.digits;
    if (5 * fixed >= 3 * (decimals_.size() + share(decimals_of_zeros_)) && !looks_shortest &&
        !has_stray && finest < 0 && !(all_have_exponents_ && share(decimals_of_zeros_) == 0)) {
      style_.last_place = finest;
      style_.digits = longest;
      style_.is_one_decade = share(decimals_of_zeros_) == 0 &&
                             *std::min_element(lengths_.begin(), lengths_.end()) == longest;
    }
    // Some C libraries print a double's first 17 digits, and then zeros.
    if (style_.digits > 20 && longest_unpadded_ >= 15 && longest_unpadded_ <= 17)
      style_.digits = 17;
    style_.is_telling = longest_truth_ > std::min<slong>(style_.digits, 12) || style_.digits > 17;
    return style_;
  }

 private:
  void visit(std::size_t row) {
    const std::optional<Literal> literal = column_.series.literal(row);
    if (literal && !literal->is_finite()) return;
    const bool is_integer = literal && literal->is_integer();
    style_.is_integers = style_.is_integers && is_integer;
    style_.is_fractions = style_.is_fractions &&
                          (is_integer || (literal && literal->kind == Literal::Kind::fraction));
    if (!literal || literal->kind != Literal::Kind::decimal) return;
    const Digits& digits = literal->digits;
    if (literal->is_zero()) {
      decimals_of_zeros_.push_back(-digits.last_place);
      return;
    }
    // Mirror images count once.
    if (!seen_.insert(digits.text).second && !literal->has_exponent) return;
    const slong unpadded = digits.count - digits.trailing_zeros;
    const slong truth = true_length(row);
    if (is_integer && truth <= unpadded) return;
    longest_truth_ = std::max(longest_truth_, truth);
    longest_unpadded_ = std::max(longest_unpadded_, unpadded);
    all_have_exponents_ = all_have_exponents_ && literal->exponent != 0;
    style_.is_shortest = style_.is_shortest && (digits.trailing_zeros == 0 || digits.count < 10) &&
                         shortest_length(column_.series.value(row)) == unpadded;
    lengths_.push_back(digits.count);
    decimals_.push_back(-digits.last_place);
  }

  slong true_length(std::size_t row) const {
    const slong index = column_.alignment.index_of[row];
    if (index == Alignment::none) return 0;
    if (column_.column == Column::embedded_weight) return 17;
    const double truth = column_.reference.approximate(column_.column, index);
    return std::isnormal(truth) ? shortest_length(truth)
           : column_.reference.enclosure(column_.column, index).exponent != 0 ? 17
                                                                              : 0;
  }

  const CheckedColumn& column_;
  PrintStyle style_;
  std::set<std::string_view> seen_;
  std::vector<slong> lengths_;
  std::vector<slong> decimals_;
  std::vector<slong> decimals_of_zeros_;
  slong longest_truth_ = 0;
  slong longest_unpadded_ = 0;
  bool all_have_exponents_ = true;
};

}  // namespace

PrintStyle print_style(const CheckedColumn& column) { return StyleSurvey(column).result(); }

}  // namespace quadcert::detail::checking
