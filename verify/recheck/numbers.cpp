#include "recheck/numbers.hpp"

#include <algorithm>
#include <cstring>
#include <string>

#include "recheck/recheck.hpp"

namespace quadcert::recheck {
namespace {

/// A recursive-descent reader. Once it has failed, its values mean nothing.
class NumberReader {
 public:
  explicit NumberReader(std::string_view text) : rest_(text) {}

  std::optional<mpq_class> finish(const mpq_class& value) {
    skip_blanks();
    return failed_ || !rest_.empty() ? std::nullopt : std::optional(value);
  }

  int sign() {
    if (take("-")) return -1;
    take("+");
    return 1;
  }

  mpq_class literal() {
    const bool hex = take("0x") || take("0X");
    const std::string_view alphabet = hex ? "0123456789abcdefABCDEF" : "0123456789";
    std::string mantissa = take_run(alphabet);
    const std::string fraction = take(".") ? take_run(alphabet) : "";
    mantissa += fraction;
    mpz_class exponent = 0;
    if (hex ? take("p") || take("P") : take("e") || take("E")) {
      exponent = sign();
      exponent *= integer(take_run("0123456789"), 10);
    }
    exponent -= fraction.size() * (hex ? 4 : 1);
    const std::optional<mpq_class> scale = rational_power(hex ? 2 : 10, exponent);
    if (!scale) throw NotCovered("a number has an exponent past about a million");
    return integer(mantissa, hex ? 16 : 10) * *scale;
  }

  mpq_class sum() {
    mpq_class value = product();
    while (true) {
      if (take_operator("+")) {
        value += product();
      } else if (take_operator("-")) {
        value -= product();
      } else {
        return value;
      }
    }
  }

 private:
  mpq_class product() {
    mpq_class value = factor();
    while (true) {
      if (take_operator("*")) {
        value *= factor();
      } else if (take_operator("/")) {
        value *= power(factor(), -1);
      } else {
        return value;
      }
    }
  }

  mpq_class factor() {
    if (take_operator("-")) return -factor();
    if (take_operator("+")) return factor();
    const bool nested = take_operator("(");
    mpq_class base = nested ? sum() : literal();
    if (nested && !take_operator(")")) failed_ = true;
    return take_operator("^") || take_operator("**") ? power(base, factor()) : base;
  }

  mpq_class power(const mpq_class& base, const mpq_class& exponent) {
    const std::optional<mpq_class> value = rational_power(base, exponent);
    failed_ = failed_ || !value;
    return value.value_or(0);
  }

  mpz_class integer(const std::string& digits, int base) {
    failed_ = failed_ || digits.empty();
    return mpz_class("0" + digits, base);
  }

  bool take(std::string_view token) {
    const bool found = rest_.starts_with(token);
    if (found) rest_.remove_prefix(token.size());
    return found;
  }
  std::string take_run(std::string_view alphabet) {
    std::string run(rest_.substr(0, rest_.find_first_not_of(alphabet)));
    rest_.remove_prefix(run.size());
    return run;
  }
  void skip_blanks() { take_run(" \t"); }
  bool take_operator(std::string_view token) {
    skip_blanks();
    return take(token);
  }

  std::string_view rest_;
  bool failed_ = false;
};

}  // namespace

std::optional<mpq_class> rational_power(const mpq_class& base, const mpq_class& exponent) {
  const mpz_class count = abs(exponent.get_num());
  const std::size_t size =
      mpz_sizeinbase(base.get_num_mpz_t(), 2) - 1 + mpz_sizeinbase(base.get_den_mpz_t(), 2) - 1;
  if (base == 1) return base;
  if (count * std::max<std::size_t>(size, 1) > 4'000'000 || !exponent.get_den().fits_uint_p() ||
      (base == 0 && exponent <= 0) || (base < 0 && exponent.get_den() != 1)) {
    return std::nullopt;
  }
  mpq_class result = base;
  for (mpz_ptr part : {result.get_num_mpz_t(), result.get_den_mpz_t()}) {
    if (mpz_root(part, part, exponent.get_den().get_ui()) == 0) return std::nullopt;
    mpz_pow_ui(part, part, count.get_ui());
  }
  return exponent < 0 ? 1 / result : result;
}

std::optional<mpq_class> read_literal(std::string_view text) {
  NumberReader reader(text);
  const int sign = reader.sign();
  return reader.finish(sign * reader.literal());
}

std::optional<mpq_class> read_expression(std::string_view text) {
  // Each of these characters can add a level of recursion, or millions of bits.
  const auto is_costly = [](char c) { return std::strchr("+-^*/(", c) != nullptr; };
  if (std::count_if(text.begin(), text.end(), is_costly) > 100) return std::nullopt;
  NumberReader reader(text);
  return reader.finish(reader.sum());
}

}  // namespace quadcert::recheck
