#include <boost/test/unit_test.hpp>
#include <random>

#include "quadcert/errors.hpp"
#include "quadcert/rules/derived/measure_file.hpp"
#include "quadcert/rules/derived/rational_entry.hpp"
#include "quadcert/rules/derived/recurrence_roots.hpp"
#include "rules/derived/row_checks.hpp"

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(custom)

using namespace row_checks;

/// One line for each k below `count`, with k in place of every "K".
MeasureFile lines_of(const std::string& pattern, slong count, const std::string& first = "") {
  std::string text;
  for (slong k = 0; k < count; ++k) {
    for (const char c : k == 0 && !first.empty() ? first : pattern) {
      text += c == 'K' ? std::to_string(k) : std::string(1, c);
    }
    text += '\n';
  }
  return {"'test'", text};
}

RulePtr from_moments(const std::string& pattern, slong n) {
  return make_gauss_rule_of(measure_from_moments(read_moments(lines_of(pattern, 2 * n), n)));
}

RulePtr from_recurrence(const std::string& first, const std::string& pattern, slong n) {
  return make_gauss_rule_of(
      measure_from_recurrence(read_recurrence(lines_of(pattern, n, first), n)));
}

std::string refusal(const std::function<RulePtr()>& make) {
  try {
    make();
  } catch (const quadcert::Error& error) {
    return error.what();
  }
  return "accepted";
}

BOOST_AUTO_TEST_CASE(classical_measures_give_the_classical_rules) {
  for (const slong n : {1, 2, 3, 8, 33}) {
    const auto legendre = enclose_all(*make_rule({"legendre", n}), 300);
    check_overlap(tight_rows(*from_recurrence("0 2", "0 K^2/(4*K^2-1)", n), 120), legendre);
    check_overlap(tight_rows(*from_moments("(1+(-1)^K)/(K+1)", n), 120), legendre);
    const auto laguerre = enclose_all(*make_rule({"laguerre", n, {{"alpha", "pi"}}}), 300);
    check_overlap(tight_rows(*from_recurrence("1+pi gamma(1+pi)", "2*K+1+pi K*(K+pi)", n), 120),
                  laguerre);
    check_overlap(tight_rows(*from_moments("gamma(K+1+pi)", n), 120), laguerre);
  }
}

BOOST_AUTO_TEST_CASE(the_rule_of_minus_log_reproduces_its_moments) {
  const auto rows = tight_rows(*from_moments("1/(K+1)^2", 40), 400);
  for (ulong k = 0; k <= 80; ++k) {
    const Rational moment = make_rational(1, (k + 1) * (k + 1));
    BOOST_TEST((arb_contains_fmpq(power_sum(rows, k, 500), moment) != 0) == (k < 80));
  }
}

BOOST_AUTO_TEST_CASE(graded_clustered_and_far_off_nodes_are_resolved) {
  const std::vector<RulePtr> rules = {
      from_moments("exp(K^2/2)", 25),              // log-normal: nodes up to 1e21
      from_recurrence("30 1", "abs(K-30) 1", 61),  // Wilkinson's pairs, 1e-60 apart
      from_recurrence("1e300 1", "1e300 1", 6),    // spaced by 1
      from_recurrence("1e-90 1", "0 1", 5),        // a tiny node
      from_recurrence("3 1", "K+3 3*K", 60)};      // Charlier, whose recurrence is unstable
  for (const RulePtr& rule : rules) {
    const std::vector<Row> rows = tight_rows(*rule, 400);
    check_overlap(enclose_all(*rule, 30), rows);
    BOOST_TEST(arb_contains_si(power_sum(rows, 0, 500), 1));
  }
}

BOOST_AUTO_TEST_CASE(a_random_discrete_measure_is_recovered_exactly) {
  std::mt19937_64 random(5);
  for (slong n = 1; n <= 9; ++n) {
    std::string moment = "0";
    std::string nodes;
    std::string weights;
    Constant node = -static_cast<slong>(random() % 3);
    for (slong i = 0; i < n; ++i) {
      const Constant weight = make_rational(static_cast<slong>(1 + random() % 99), 64);
      const std::string power = node.is_zero() ? "0^K" : "(" + node.text() + ")^K";
      moment += "+" + weight.text() + "*" + power;
      nodes += (i == 0 ? "" : " ") + node.text();
      weights += (i == 0 ? "" : " ") + weight.text();
      node = node + make_rational(static_cast<slong>(1 + random() % 4), 4);
    }
    const RulePtr rule = from_moments(moment, n);
    BOOST_TEST(exact_column(*rule, Column::node) == nodes);
    BOOST_TEST(exact_column(*rule, Column::weight) == weights);
    BOOST_TEST(refusal([&] {
                 return from_moments(moment, n + 1);
               }).find("no positive measure on " + std::to_string(n + 1) + " or more points") !=
               std::string::npos);
  }
}

BOOST_AUTO_TEST_CASE(symmetry_gives_a_zero_node_and_weights_that_share_the_mass) {
  const RulePtr hermite = from_moments("(1+(-1)^K)/2*gamma((K+1)/2)", 3);
  BOOST_TEST(hermite->is_symmetric());
  BOOST_TEST(arb_is_zero(tight_rows(*hermite, 53)[1].node));
  const Constant share = hermite->exact(Column::weight, 0).value() / *hermite->weight_sum();
  BOOST_TEST(share.text() == "1/6");
  BOOST_TEST(!from_moments("1/(K+1)", 3)->is_symmetric());
  BOOST_TEST(exact_column(*from_moments("1/(K+1)", 3), Column::node) == "? 1/2 ?");
  BOOST_TEST(exact_column(*from_moments("1/(K+1)", 3), Column::weight) == "5/18 4/9 5/18");
}

BOOST_AUTO_TEST_CASE(a_fraction_that_is_only_close_is_not_taken_for_exact) {
  BOOST_TEST(exact_column(*from_recurrence("0 1", "0 1+1e-900", 2), Column::node) == "? ?");
  BOOST_TEST(exact_column(*from_recurrence("0 1", "0 1", 2), Column::node) == "-1 1");
}

BOOST_AUTO_TEST_CASE(a_fraction_that_belongs_to_another_root_is_not_taken_for_exact) {
  RationalPolynomial p;
  fmpq_poly_set_coeff_si(p, 2, 1);
  fmpq_poly_set_coeff_si(p, 0, -1);
  const auto is_proved_one = [&](const Real& node) {
    return proved_fraction(Real(1).ball(), node.ball(), [&] { return node_entry(p); }).has_value();
  };
  BOOST_TEST(is_proved_one(1));
  BOOST_TEST(!is_proved_one(-1));
}

BOOST_AUTO_TEST_CASE(there_is_no_count_where_the_sign_of_a_pivot_is_unknown) {
  // The roots are ±√b, for some b within 2^-10 of 1.
  Recurrence<Real> recurrence = {{0, 0}, {1, 1}};
  arb_add_error_2exp_si(recurrence.b[1], -10);
  const auto count = [&](double x) {
    return count_roots_below(recurrence, Float(arb_midref(Real(x, 64))), 64).value_or(-1);
  };
  BOOST_TEST(count(0.99) == 1);
  BOOST_TEST(count(0.9999) == -1);
  BOOST_TEST(count(1.0001) == -1);
  BOOST_TEST(count(1.01) == 2);
}

BOOST_AUTO_TEST_CASE(a_root_is_not_certified_under_another_index_or_off_its_place) {
  const CustomMeasure measure = measure_from_recurrence(read_recurrence(lines_of("K 1", 4), 4));
  const Recurrence<Real> recurrence = measure.enclose(100);
  const std::vector<RootBracket> brackets = bracket_roots(recurrence, 100).value();
  BOOST_TEST(enclose_root(recurrence, 0, brackets[0], 100, 10).has_value());
  BOOST_TEST(!enclose_root(recurrence, 2, brackets[0], 100, 10).has_value());
  BOOST_TEST(!enclose_root(recurrence, 0, brackets[2], 100, 10).has_value());
  BOOST_TEST(!enclose_root(measure.enclose(30), 0, brackets[0], 100, -20).has_value());
}

BOOST_AUTO_TEST_CASE(measures_that_are_not_positive_are_refused_at_their_line) {
  const auto starts = [](const std::string& message, const char* start) {
    BOOST_TEST(message.starts_with(start), message);
  };
  starts(refusal([] { return from_moments("K", 2); }), "'test', line 1: m_0 is not positive");
  starts(refusal([] { return from_moments("K+1", 2); }),
         "'test', line 3: the moments belong to no positive measure: the Hankel determinant of m_0 "
         "... m_2 is negative");
  starts(refusal([] { return from_recurrence("0 0", "0 1", 2); }), "'test', line 1: b_0 is not");
  starts(refusal([] { return from_recurrence("0 1", "0 2-K", 3); }), "'test', line 3: b_2 is not");
  BOOST_CHECK_THROW(from_moments("pi^K", 2), quadcert::UndecidedError);
}

BOOST_AUTO_TEST_SUITE_END()
