// Powers, exp, log and Γ of normal forms.
#include <utility>

#include "quadcert/errors.hpp"
#include "quadcert/numeric/constant/form.hpp"

namespace quadcert::detail {
namespace {

constexpr slong max_atom_exponent_bits = 256;

using IntegerPowers = std::vector<std::pair<Integer, slong>>;

Rational as_fraction(const fmpz* value) {
  Rational result;
  fmpz_set(fmpq_numref(result), value);
  return result;
}

/// Appends powers whose product is n^multiplicity. The bases are primes, except perhaps the last.
void split_into_powers(Integer n, slong multiplicity, IntegerPowers& powers) {
  if (fmpz_bits(n) <= 20'000) {
    Integer part;
    for (ulong p = 2; p < 1000 && !fmpz_is_one(n); p = n_nextprime(p, 1)) {
      fmpz_set_ui(part, p);
      if (const slong count = fmpz_remove(n, n, part)) {
        powers.emplace_back(part, count * multiplicity);
      }
    }
    while (!fmpz_is_one(n)) {
      const int count = fmpz_is_perfect_power(part, n);
      if (count < 2) break;
      n = part;
      multiplicity *= count;
    }
  }
  if (!fmpz_is_one(n)) powers.emplace_back(std::move(n), multiplicity);
}

IntegerPowers split_into_powers(const Rational& positive) {
  IntegerPowers powers;
  split_into_powers(Integer(fmpq_numref(positive)), 1, powers);
  split_into_powers(Integer(fmpq_denref(positive)), -1, powers);
  return powers;
}

/// The product of p + kq for first ≤ k < last, where x = p/q.
Integer shifted_numerators(const Rational& x, slong first, slong last) {
  Integer result;
  if (last - first == 1) {
    fmpz_mul_si(result, fmpq_denref(x), first);
    fmpz_add(result, result, fmpq_numref(x));
  } else {
    const slong middle = (first + last) / 2;
    fmpz_mul(result, shifted_numerators(x, first, middle), shifted_numerators(x, middle, last));
  }
  return result;
}

/// x(x+1)…(x+count-1), which comes out in lowest terms.
Rational rising_product(const Rational& x, slong count) {
  Rational result = make_rational(1);
  if (count == 0) return result;
  fmpz_set(fmpq_numref(result), shifted_numerators(x, 0, count));
  fmpz_pow_ui(fmpq_denref(result), fmpq_denref(x), static_cast<ulong>(count));
  return result;
}

}  // namespace

Constant Constant::Form::radical(const Constant& positive, const Rational& exponent) {
  const std::string name = positive.rational() ? key(positive) : "(" + key(positive) + ")";
  return from_atom({bounded_key(name), [positive](slong prec) { return evaluate(positive, prec); },
                    true, positive},
                   exponent);
}

Constant Constant::Form::sealed_power(const Constant& base, const Rational& exponent) {
  const int sign = base.sign();
  const Constant size = sign < 0 ? -base : base;
  const Constant power = from_atom({"((" + key(size) + ")^(" + key(exponent) + "))",
                                    [size, exponent](slong prec) {
                                      const Real logarithm = log(Real(evaluate(size, prec), prec));
                                      return exp(logarithm * Real(exponent, prec)).ball();
                                    },
                                    true});
  return sign < 0 && fmpz_is_odd(fmpq_numref(exponent)) ? -power : power;
}

/// The base is not zero, and proved so if the exponent is negative.
Constant Constant::Form::integer_power(const Constant& base, const Integer& exponent) {
  if (fmpz_is_zero(exponent)) return 1;
  if (fmpz_is_one(exponent)) return base;
  const Rational fraction = as_fraction(exponent);
  const bool small = fmpz_bits(exponent) <= 30;
  const slong count = small ? fmpz_get_si(exponent) : 0;
  if (of(base).size() > 1) {
    if (fmpz_sgn(exponent) < 0 && small) {
      const int sign = base.sign();
      return radical(base * sign, fraction) * (count % 2 == 0 ? 1 : sign);
    }
    if (!small) return sealed_power(base, fraction);
    const Constant half =
        integer_power(base * base, Integer(fmpq_numref(make_rational(count / 2))));
    return count % 2 == 0 ? half : half * base;
  }
  const Term& term = of(base)[0];
  Rational coefficient = term.coefficient;
  if (fmpq_is_pm1(coefficient) && (term.factors.empty() || bits(fraction) <= 64)) {
    if (fmpz_is_even(exponent)) fmpq_one(coefficient);
  } else if (small && std::abs(count) * (bits(coefficient) - 1) <= max_bits / 2) {
    fmpq_pow_si(coefficient, coefficient, count);
  } else if (count == -1) {
    fmpq_inv(coefficient, coefficient);
  } else {
    return base.sign() == 0 ? 0 : sealed_power(base, fraction);
  }
  Constant result = coefficient;
  for (const Factor& factor : term.factors) {
    Rational power;
    fmpq_mul(power, factor.exponent, fraction);
    result = result * power_of_atom(factor.atom, power);
  }
  return result;
}

/// The base is proved positive.
Constant Constant::Form::rational_power(const Constant& base, const Rational& exponent) {
  if (bits(exponent) > max_atom_exponent_bits) return sealed_power(base, exponent);
  const Term& term = of(base)[0];
  if (of(base).size() > 1 || !has_positive_atoms(term)) return radical(base, exponent);
  Constant result = 1;
  Rational power;
  for (const auto& part : split_into_powers(term.coefficient)) {
    fmpq_mul_si(power, exponent, part.second);
    result = result * radical(as_fraction(part.first), power);
  }
  for (const Factor& factor : term.factors) {
    fmpq_mul(power, exponent, factor.exponent);
    result = result * power_of_atom(factor.atom, power);
  }
  return result;
}

Constant pow(const Constant& base, const Constant& exponent) {
  using Form = Constant::Form;
  const std::optional<Rational> fraction = exponent.rational();
  const bool whole = fraction && fmpz_is_one(fmpq_denref(*fraction));
  if (exponent.is_zero()) return 1;
  const bool sign_matters = !whole || fmpq_sgn(*fraction) < 0 || Form::bits(*fraction) > 30;
  const int sign = sign_matters || base.is_zero() ? base.sign() : 1;
  if (sign == 0) {
    if (exponent.sign() <= 0) throw InputError("division by zero");
    return 0;
  }
  if (whole) return Form::integer_power(base, Integer(fmpq_numref(*fraction)));
  if (sign < 0) throw InputError("a negative number to a fractional power is not real");
  if ((base - 1).is_zero()) return 1;
  return fraction ? Form::rational_power(base, *fraction) : exp(exponent * log(base));
}

Constant exp(const Constant& x) {
  using Form = Constant::Form;
  const auto exponential = [](const Constant& argument, const Rational& power) {
    return Form::from_atom(
        {(argument - 1).is_zero() ? "e" : "exp(" + Form::key(argument) + ")",
         [argument](slong prec) { return exp(Real(Form::evaluate(argument, prec), prec)).ball(); },
         true, std::nullopt, argument},
        power);
  };
  Constant result = 1;
  for (const Form::Term& term : Form::of(x)) {
    const std::vector<Form::Factor>& factors = term.factors;
    if (factors.size() == 1 && factors[0].atom->exponential && fmpq_is_one(factors[0].exponent)) {
      result = result * pow(*factors[0].atom->exponential, term.coefficient);
    } else if (Form::bits(term.coefficient) > max_atom_exponent_bits) {
      result = result * exponential(Form::from_terms({term}), make_rational(1));
    } else {
      result =
          result * exponential(Form::from_terms({{make_rational(1), factors}}), term.coefficient);
    }
  }
  return result;
}

Constant Constant::Form::log_atom(const Constant& positive) {
  const std::optional<Rational> value = positive.rational();
  return from_atom(
      {"log(" + key(positive) + ")",
       [positive](slong prec) { return log(Real(evaluate(positive, prec), prec)).ball(); },
       value && fmpq_cmp_ui(*value, 1) > 0, std::nullopt, std::nullopt, positive});
}

Constant log(const Constant& x) {
  using Form = Constant::Form;
  const int sign = x.sign();
  if (sign == 0) throw InputError("the logarithm of zero is not finite");
  if (sign < 0) throw InputError("the logarithm of a negative number is not real");
  const Form::Term& term = Form::of(x)[0];
  if (Form::of(x).size() > 1 || !Form::has_positive_atoms(term)) return Form::log_atom(x);
  Constant result = 0;
  for (const auto& part : split_into_powers(term.coefficient)) {
    result = result + Form::log_atom(as_fraction(part.first)) * part.second;
  }
  for (const Form::Factor& factor : term.factors) {
    const Constant logarithm =
        factor.atom->logarithm ? *factor.atom->logarithm
                               : Form::log_atom(Form::power_of_atom(factor.atom, make_rational(1)));
    result = result + logarithm * factor.exponent;
  }
  return result;
}

Constant Constant::Form::gamma_atom(const Constant& x, bool positive) {
  const std::optional<Rational> value = x.rational();
  if (value && fmpq_is_one(*value)) return 1;
  if (value && fmpq_equal(*value, make_rational(1, 2))) return pow(pi(), *value);
  return from_atom({"gamma(" + key(x) + ")",
                    [x](slong prec) { return gamma(Real(evaluate(x, prec), prec)).ball(); },
                    positive});
}

Constant gamma(const Constant& x) {
  using Form = Constant::Form;
  const std::optional<Rational> value = x.rational();
  if (!value) {
    const Ball rough = Form::evaluate(x, 256);
    const bool positive = arb_is_positive(rough) != 0;
    if (!positive && arb_contains_int(x.enclose(4096))) {
      throw UndecidedError("cannot tell " + Form::key(x) + " from a pole of gamma");
    }
    return Form::gamma_atom(x, positive);
  }
  const bool positive = fmpq_sgn(*value) > 0;
  if (!positive && fmpz_is_one(fmpq_denref(*value))) {
    throw InputError("gamma has a pole at " + Form::key(x));
  }
  // x = reduced + shift, with 0 < reduced ≤ 1.
  Integer whole;
  fmpz_cdiv_q(whole, fmpq_numref(*value), fmpq_denref(*value));
  if (fmpz_bits(whole) > 30) return Form::gamma_atom(x, positive);
  const slong shift = fmpz_get_si(whole) - 1;
  if (std::abs(shift) * Form::bits(*value) > Form::max_bits) return Form::gamma_atom(x, positive);
  Rational reduced;
  fmpq_sub_si(reduced, *value, shift);
  const Constant base = Form::gamma_atom(reduced, true);
  return positive ? base * rising_product(reduced, shift) : base / rising_product(*value, -shift);
}

}  // namespace quadcert::detail
