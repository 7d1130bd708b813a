// Exact readings of the numbers in a table.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <string_view>

namespace quadcert::recheck {

/// base^exponent, if that is a fraction of at most some millions of bits.
std::optional<mpq_class> rational_power(const mpq_class& base, const mpq_class& exponent);

/// A decimal or a hexadecimal float, with an optional sign. Throws NotCovered for a vast exponent.
std::optional<mpq_class> read_literal(std::string_view text);

/// An expression of such literals with + - * / ^ ** and parentheses, if its value is rational.
std::optional<mpq_class> read_expression(std::string_view text);

}  // namespace quadcert::recheck
