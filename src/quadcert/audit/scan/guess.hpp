// Rules in plain doubles. They say where to look, and prove nothing.
#pragma once

#include <vector>

namespace quadcert::detail::scan {

/// The guesses are good for about so many digits.
inline constexpr int guessed_digits = 11;

struct GuessedRule {
  std::vector<double> nodes;  ///< ascending
  std::vector<double> weights;
};

GuessedRule guess_jacobi(int n, double alpha, double beta);
GuessedRule guess_laguerre(int n, double alpha);
/// For the weight exp(-decay x²).
GuessedRule guess_hermite(int n, double decay);
GuessedRule guess_lobatto(int n);
GuessedRule guess_radau(int n, bool left);
GuessedRule guess_kronrod(int n);
GuessedRule guess_clenshaw_curtis(int n);
GuessedRule guess_fejer(int n, bool first);
GuessedRule guess_newton_cotes(int n, bool closed);

}  // namespace quadcert::detail::scan
