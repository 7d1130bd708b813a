#include "quadcert/rules/derived/transplanted.hpp"

#include <boost/test/unit_test.hpp>

#include "quadcert/errors.hpp"
#include "quadcert/expr/parse_constant.hpp"
#include "rules/derived/row_checks.hpp"

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(transplanted)

using namespace row_checks;

/// S(s) = Σ T_k(s)/(k sinh(k log ρ)) over odd k, and S'(s), at s = cos θ.
MapJet strip_series(const Real& rho, const Real& theta) {
  const slong prec = rho.prec();
  MapJet sum = {Real(0, prec), Real(0, prec)};
  for (slong k = 1;; k += 2) {
    const Real scale = 1 / apply(arb_sinh, k * log(rho));
    sum.value += scale * cos(k * theta) / k;
    sum.derivative += scale * sin(k * theta) / sin(theta);
    if (arf_cmpabs_2exp_si(arb_midref(scale * rho), -prec) < 0) {
      // The rest of both series is geometric, with terms under scale·ρ^-j/sin θ.
      const Real rest = scale / (rho - 1);
      arb_add_error(sum.value, rest);
      arb_add_error(sum.derivative, rest / sin(theta));
      return sum;
    }
  }
}

BOOST_AUTO_TEST_CASE(the_strip_map_matches_its_chebyshev_series) {
  constexpr slong prec = 150;
  for (const char* text : {"1.01", "1.4", "2.7", "2.8", "30", "1e40"}) {
    const Constant rho = parse_constant(text, "rho");
    const MapEvaluator map = strip_map(rho).evaluator(prec);
    const Real scale = strip_series(rho.enclose(prec), Real(0, prec)).value;
    for (const double angle : {0.01, 1.0, 2.5}) {
      const Real theta(angle, prec);
      const MapJet expected = strip_series(rho.enclose(prec), theta);
      const MapJet jet = map(cos(theta));
      BOOST_TEST(arb_rel_accuracy_bits(expected.derivative / scale) > 110);
      BOOST_TEST(arb_rel_accuracy_bits(jet.derivative) > 100);
      BOOST_TEST(arb_overlaps(jet.value, expected.value / scale));
      BOOST_TEST(arb_overlaps(jet.derivative, expected.derivative / scale));
    }
  }
}

BOOST_AUTO_TEST_CASE(every_map_gives_tight_rows_at_extreme_parameters) {
  std::vector<OptionList> cases = {{{"map", "sausage"}, {"degree", "999"}}};
  for (const char* rho : {"1+1e-100", "1.000001", "1.01", "1.4", "pi", "1e1000"}) {
    for (const char* map : {"strip", "kte"}) cases.push_back({{"map", map}, {"rho", rho}});
  }
  for (const OptionList& options : cases) {
    for (const slong n : {1, 2, 3, 41}) {
      BOOST_TEST_CONTEXT(options[0].second << " " << options[1].second << " " << n) {
        const RulePtr rule = make_rule({"transplanted", n, options});
        check_overlap(tight_rows(*rule, 53), tight_rows(*rule, 200));
      }
    }
  }
}

// This ties each map's derivative to its value.
BOOST_AUTO_TEST_CASE(the_rules_converge_to_the_integral) {
  for (const char* map : {"strip", "kte", "sausage"}) {
    const auto rows = tight_rows(*make_rule({"transplanted", 150, {{"map", map}}}), 150);
    for (const ulong k : {0UL, 2UL, 10UL}) {
      const Real error = power_sum(rows, k, 200) - Real(2, 200) / (k + 1);
      BOOST_TEST(arb_lt(abs(error), Real(1e-30, 64)));
    }
  }
}

BOOST_AUTO_TEST_CASE(two_point_rules_have_closed_forms) {
  // α = √3/2 takes 1/√3 to asin(1/2)/asin(α) = 1/2, with g' = 3/π.
  const auto kte =
      tight_rows(*make_rule({"transplanted", 2, {{"map", "kte"}, {"rho", "sqrt(3)"}}}), 99);
  BOOST_TEST(arb_contains_fmpq(kte[1].node, make_rational(1, 2)));
  BOOST_TEST(arb_overlaps(kte[1].weight, 3 / Real::pi(200)));

  // g = (6s + s³)/7
  const OptionList cubic = {{"map", "sausage"}, {"degree", "3"}};
  const RulePtr two = make_rule({"transplanted", 2, cubic});
  BOOST_TEST(arb_overlaps(tight_rows(*two, 99)[1].node, 19 / (21 * sqrt(Real(3, 200)))));
  BOOST_TEST(two->weight_sum().value().text() == "2");
  BOOST_TEST(!make_rule({"transplanted", 1, cubic})->weight_sum().has_value());
  const RulePtr three = make_rule({"transplanted", 3, cubic});
  BOOST_TEST(exact_column(*three, Column::weight) == "13/21 16/21 13/21");
  BOOST_TEST(exact_column(*three, Column::node) == "? 0 ?");
}

BOOST_AUTO_TEST_CASE(bad_parameters_are_refused) {
  std::vector<OptionList> cases = {{{"rho", "1"}},         {{"rho", "-2"}},
                                   {{"rho", "1+1e-2000"}}, {{"map", "kte"}, {"rho", "0.5"}},
                                   {{"degree", "5"}},      {{"map", "sausage"}, {"rho", "2"}},
                                   {{"map", "banana"}}};
  for (const char* degree : {"0", "-3", "4", "1.5", "pi", "1001"}) {
    cases.push_back({{"map", "sausage"}, {"degree", degree}});
  }
  for (const OptionList& options : cases) {
    BOOST_CHECK_THROW(make_rule({"transplanted", 5, options}), quadcert::InputError);
  }
}

BOOST_AUTO_TEST_SUITE_END()
