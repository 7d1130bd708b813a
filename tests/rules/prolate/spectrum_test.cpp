#include "quadcert/rules/prolate/spectrum.hpp"

#include <boost/test/unit_test.hpp>
#include <random>

#include "quadcert/errors.hpp"
#include "quadcert/rules/prolate/eigenpairs.hpp"

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(prolate_spectrum)

/// The coefficient of P_k in the series, or zero past its end.
Real coefficient(const ProlateFunction& function, std::size_t i, slong prec) {
  return i < function.coefficients.size() ? Real(function.coefficients[i], prec) : Real(0, prec);
}

Real inner_product(const ProlateFunction& f, const ProlateFunction& g, int parity, slong prec) {
  Real sum(0, prec);
  for (std::size_t i = 0; i < f.coefficients.size(); ++i) {
    sum += coefficient(f, i, prec) * coefficient(g, i, prec) * 2 /
           (4 * static_cast<slong>(i) + 2 * parity + 1);
  }
  return sum;
}

BOOST_AUTO_TEST_CASE(eigenvalues_follow_the_perturbation_series) {
  const slong prec = 300;
  const Real c_squared = Real(1, prec) / pow(Real(10, prec), Real(24));
  const std::vector<Ball> values = prolate_eigenvalues(make_rational(1, 1'000'000'000'000), 9, 200);
  for (slong n = 0; n < 9; ++n) {
    Real expected = n * (n + 1) + c_squared * (2 * n * (n + 1) - 1) / ((2 * n + 3) * (2 * n - 1));
    arb_add_error(expected, c_squared * c_squared);
    BOOST_TEST(arb_contains(expected, values[to_size(n)]));
    BOOST_TEST(arb_rel_accuracy_bits(values[to_size(n)]) >= 200);
  }
}

BOOST_AUTO_TEST_CASE(eigenvalues_approach_those_of_the_harmonic_oscillator) {
  const std::vector<Ball> values = prolate_eigenvalues(5000, 4, 64);
  for (slong n = 0; n < 4; ++n) {
    const auto expected = static_cast<double>(4 * (2 * n + 1) * 5000 - 2 * n * n - 2 * n - 3) / 4;
    BOOST_TEST(std::abs(midpoint_as_double(values[to_size(n)]) - expected) < 0.01);
  }
}

BOOST_AUTO_TEST_CASE(squared_singular_values_sum_to_the_area) {
  for (const slong c : {1, 7, 40}) {
    const std::vector<Ball> values = exponential_singular_values(c, c + 45, 120, 2);
    Real sum(0, 200);
    for (const Ball& value : values) {
      BOOST_TEST(arb_rel_accuracy_bits(value) >= 120);
      sum += Real(value, 200) * Real(value, 200);
    }
    BOOST_TEST(arb_gt(values[values.size() - 2], values.back()));
    BOOST_TEST(midpoint_as_double(values.back()) < 1e-25);
    arb_add_error_2exp_si(sum, -150);
    BOOST_TEST(arb_contains_si(sum, 4 * c));
  }
}

BOOST_AUTO_TEST_CASE(coarse_functions_are_within_their_errors_of_fine_ones) {
  std::mt19937_64 random(61);
  const slong prec = 300;
  for (int trial = 0; trial < 12; ++trial) {
    const Constant c = make_rational(static_cast<slong>(1 + random() % 400), 7);
    const int parity = trial % 2;
    const auto count = static_cast<slong>(1 + random() % 12);
    const std::vector<ProlateFunction> coarse = prolate_functions(c, parity, count, 44, 1);
    const std::vector<ProlateFunction> fine = prolate_functions(c, parity, count, prec, 1);
    const Real x = Real(static_cast<slong>(random() % 65), prec) / 64;
    const LegendreValues at(x.ball(), parity, longest_series(fine), prec);
    for (std::size_t j = 0; j < fine.size(); ++j) {
      BOOST_TEST(arb_contains(coarse[j].eigenvalue, fine[j].eigenvalue));
      const Real multiple = inner_product(coarse[j], fine[j], parity, prec) /
                            inner_product(fine[j], fine[j], parity, prec);
      const auto difference = [&](const std::vector<Ball>& terms) {
        return multiple * Real(combine(fine[j].coefficients, terms, prec), prec) -
               Real(combine(coarse[j].coefficients, terms, prec), prec);
      };
      Ball allowed;
      arb_add_error_mag(allowed, coarse[j].error);
      BOOST_TEST(arb_overlaps(allowed, difference(at.values)));
      BOOST_TEST(arb_overlaps(allowed, (1 - x * x) * difference(at.slopes)));
      BOOST_TEST(mag_cmp_2exp_si(fine[j].error, 32 - prec) < 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_truncated_matrix_is_not_taken_for_the_operator) {
  // The pair is an eigenpair of the first eight rows to 200 bits, so only the cut is in error.
  const slong prec = 200;
  const ProlateMatrix matrix(Real(10, prec), 0, 9);
  const ApproximateEigenpair pair =
      refine_eigenpair(matrix, 10, estimate_eigenpair(10, 0), 2 * prec);
  const ProlateFunction cut = bound_eigenpair(matrix, pair, prec);
  const ProlateFunction whole = prolate_functions(10, 0, 1, prec, 1)[0];
  BOOST_TEST(arb_contains(cut.eigenvalue, whole.eigenvalue));
  Magnitude dropped;
  arb_get_mag(dropped, whole.coefficients[8]);
  BOOST_TEST(mag_cmp(dropped, cut.error) < 0);
}

BOOST_AUTO_TEST_CASE(a_skipped_or_repeated_eigenvalue_is_noticed) {
  const ProlateMatrix matrix(Real(10, 128), 1, 30);
  const std::vector<ProlateFunction> f = prolate_functions(10, 1, 4, 128, 1);
  BOOST_CHECK_NO_THROW(check_indices(matrix, {f[0], f[1], f[2]}, 128));
  BOOST_CHECK_THROW(check_indices(matrix, {f[0], f[1], f[3]}, 128), quadcert::UndecidedError);
  BOOST_CHECK_THROW(check_indices(matrix, {f[0], f[2], f[2]}, 128), quadcert::UndecidedError);
  // One row has one eigenvalue at most, but the rows after it have more.
  const ProlateMatrix one_row(Real(10, 128), 1, 1);
  BOOST_CHECK_THROW(check_indices(one_row, {f[3]}, 128), quadcert::UndecidedError);
}

BOOST_AUTO_TEST_CASE(the_count_allows_for_the_coupling_across_the_cut) {
  // At c = 2, χ₂ = 8.2257… is within 1 of 7.25, but the first two rows alone put it at 8.2995….
  ProlateFunction function;
  arb_set_d(function.eigenvalue, 7.25);
  BOOST_CHECK_THROW(check_indices(ProlateMatrix(Real(2, 128), 0, 2), {function}, 128),
                    quadcert::UndecidedError);
}

BOOST_AUTO_TEST_CASE(bad_requests_are_refused) {
  BOOST_CHECK_THROW(prolate_eigenvalues(0, 3, 64), quadcert::InputError);
  BOOST_CHECK_THROW(prolate_eigenvalues(10'001, 3, 64), quadcert::InputError);
  BOOST_CHECK_THROW(exponential_singular_values(1, 0, 64), quadcert::InputError);
}

BOOST_AUTO_TEST_SUITE_END()
