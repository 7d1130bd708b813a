#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "quadcert/numeric/real.hpp"

namespace quadcert::detail {

/// An exactly known real number, such as 1/10 or 50π - 12 log 50, which can be enclosed to any
/// precision. It is kept as a rational combination of products of powers of atoms (π, roots of
/// primes, opaque values), so that π - π, √8/√2 and Γ(5/2)/Γ(1/2) are known to be rational.
/// Immutable, cheap to copy, and safe to share between threads.
class Constant {
 public:
  Constant(slong value = 0);
  Constant(const Rational& value);
  static Constant pi();
  /// A value known only by its enclosures. Equal keys must mean equal values.
  static Constant opaque(std::string key, std::function<Ball(slong prec)> enclosure);

  /// The value, if it is known to be rational.
  std::optional<Rational> rational() const;
  /// True only if the value is known to be exactly zero.
  bool is_zero() const;
  /// A ball that contains the value. Its relative radius is about 2^-prec, unless the value is a
  /// zero that the normal form does not show.
  Real enclose(slong prec) const;
  /// -1, 0 or 1, proved. Throws UndecidedError if the value cannot be told from zero.
  int sign() const;
  /// The normal form as an expression: "1/4", "2*pi".
  std::string text() const;

  friend Constant operator+(const Constant& a, const Constant& b);
  friend Constant operator-(const Constant& a, const Constant& b);
  friend Constant operator*(const Constant& a, const Constant& b);
  /// Throws InputError if b is known to be zero.
  friend Constant operator/(const Constant& a, const Constant& b);
  friend Constant operator-(const Constant& a);
  /// The base must be positive, or zero with a positive exponent, or the exponent an integer.
  friend Constant pow(const Constant& base, const Constant& exponent);
  friend Constant gamma(const Constant& x);
  friend Constant exp(const Constant& x);
  friend Constant log(const Constant& x);

 private:
  struct Form;
  explicit Constant(std::shared_ptr<const Form> form);
  std::shared_ptr<const Form> form_;
};

}  // namespace quadcert::detail
