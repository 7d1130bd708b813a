#include "quadcert/numeric/rounding/binary.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <cstdlib>
#include <random>

#include "quadcert/errors.hpp"

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(binary_rounding)

constexpr BinaryType all_types[] = {BinaryType::binary32, BinaryType::binary64,
                                    BinaryType::binary80, BinaryType::binary128};

/// What MPFR gives when it imitates the type. `set` stores a value and returns its ternary.
template <class Setter>
Float by_mpfr(BinaryType type, const Setter& set) {
  const BinaryFormat& format = binary_format(type);
  Mpfr value(format.precision);
  const int ternary = set(value);
  const mpfr_exp_t emin = mpfr_get_emin();
  const mpfr_exp_t emax = mpfr_get_emax();
  mpfr_set_emin(format.min_exponent - format.precision + 2);
  mpfr_set_emax(format.max_exponent + 1);
  mpfr_subnormalize(value, mpfr_check_range(value, ternary, MPFR_RNDN), MPFR_RNDN);
  mpfr_set_emin(emin);
  mpfr_set_emax(emax);
  Float result;
  arf_set_mpfr(result, value);
  return result;
}

/// On or very near a tie or a number of the type, often at an edge of its range.
Rational hard_case(std::mt19937_64& random, BinaryType type) {
  const BinaryFormat& format = binary_format(type);
  const auto below = [&](slong bound) { return static_cast<slong>(random() % to_size(bound)); };
  const slong bits = 1 + below(format.precision + 2);
  Rational x;
  fmpz_set_uiui(fmpq_numref(x), random() | 1UL << 63, random());
  if (below(4) == 0) fmpz_set_uiui(fmpq_numref(x), ~0UL, ~0UL);
  fmpz_fdiv_q_2exp(fmpq_numref(x), fmpq_numref(x), to_size(128 - bits));
  Rational nudge = make_rational(below(3) - 1, 3);
  fmpq_div_2exp(nudge, nudge, to_size(below(200)));
  fmpq_add(x, x, nudge);
  const slong tops[] = {below(40) - 20, format.max_exponent + below(3),
                        format.min_exponent + 2 - below(format.precision + 5),
                        format.min_exponent - format.precision + bits};
  const slong shift = tops[below(4)] - bits;
  (shift < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(x, x, to_size(std::abs(shift)));
  if (below(2) == 0) fmpq_neg(x, x);
  return x;
}

BOOST_AUTO_TEST_CASE(fractions_round_as_in_mpfr_and_their_texts_read_back) {
  std::mt19937_64 random(1);
  for (const BinaryType type : all_types) {
    for (int trial = 0; trial < 1500; ++trial) {
      const Rational x = hard_case(random, type);
      const BinaryNumber rounded = round_to_binary(x, type);
      const Float expected =
          by_mpfr(type, [&](mpfr_ptr out) { return fmpq_get_mpfr(out, x, MPFR_RNDN); });
      BOOST_REQUIRE(arf_equal(rounded.to_float(), expected));
      BOOST_REQUIRE(rounded.negative == (fmpq_sgn(x) < 0));
      for (const std::string& text :
           {decimal_text(rounded), full_decimal_text(rounded), hex_text(rounded)}) {
        const Float read = by_mpfr(type, [&](mpfr_ptr out) {
          return mpfr_strtofr(out, text.c_str(), nullptr, 0, MPFR_RNDN);
        });
        BOOST_REQUIRE_MESSAGE(arf_equal(read, expected), text);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_ball_is_decided_exactly_when_its_ends_agree) {
  std::mt19937_64 random(2);
  for (const BinaryType type : all_types) {
    int decided = 0;
    for (int trial = 0; trial < 500; ++trial) {
      Ball ball;
      arb_set_fmpq(ball, hard_case(random, type), 20 + static_cast<slong>(random() % 300));
      Float lower;
      Float upper;
      arb_get_interval_arf(lower, upper, ball, ARF_PREC_EXACT);
      const auto round_end = [&](const Float& end) {
        return by_mpfr(type, [&](mpfr_ptr out) { return arf_get_mpfr(out, end, MPFR_RNDN); });
      };
      const auto rounded = round_to_binary(ball, type);
      BOOST_REQUIRE(rounded.has_value() == (arf_equal(round_end(lower), round_end(upper)) != 0));
      if (!rounded) continue;
      BOOST_REQUIRE(arf_equal(rounded->to_float(), round_end(lower)));
      ++decided;
    }
    BOOST_TEST((decided > 250 && decided < 500));
  }
}

BOOST_AUTO_TEST_CASE(an_unknown_sign_or_size_is_undecided) {
  Ball x;
  mag_set_ui_2exp_si(arb_radref(x), 1, -5000);
  BOOST_TEST(!round_to_binary(x, BinaryType::binary64));
  arb_indeterminate(x);
  BOOST_TEST(!round_to_binary(x, BinaryType::binary64));
}

BOOST_AUTO_TEST_CASE(exponents_past_a_machine_word_underflow_and_overflow) {
  Integer exponent;
  fmpz_set_uiui(exponent, 1, 0);
  Ball x;
  arb_set_si(x, -3);
  arb_mul_2exp_fmpz(x, x, exponent);
  BOOST_TEST(decimal_text(round_to_binary(x, BinaryType::binary128).value()) == "-inf");
  arb_inv(x, x, 64);
  BOOST_TEST(decimal_text(round_to_binary(x, BinaryType::binary32).value()) == "-0.0");
}

BOOST_AUTO_TEST_CASE(spellings) {
  const auto text = [](double x) { return decimal_text(round_to_binary(x, BinaryType::binary64)); };
  BOOST_TEST(text(0.1) == "0.1");
  BOOST_TEST(text(-200) == "-200.0");
  BOOST_TEST(text(12) == "12.0");
  BOOST_TEST(text(1e-4) == "0.0001");
  BOOST_TEST(text(1.5e-5) == "1.5e-05");
  BOOST_TEST(text(1e16) == "1e+16");
  BOOST_TEST(text(0x1p-1074) == "5e-324");
  BOOST_TEST(decimal_text(round_to_binary(0.1, BinaryType::binary32)) == "0.1");
  BOOST_TEST(hex_text(round_to_binary(0.75, BinaryType::binary80)) == "0x1.8p-1");
  BOOST_TEST(hex_text(round_to_binary(-0.0, BinaryType::binary64)) == "-0x0p+0");
}

BOOST_AUTO_TEST_CASE(type_names) {
  BOOST_TEST((parse_binary_type("Quad") == BinaryType::binary128));
  BOOST_TEST((parse_binary_type("binary80") == BinaryType::binary80));
  BOOST_CHECK_THROW(parse_binary_type("binary16"), quadcert::InputError);
}

BOOST_AUTO_TEST_SUITE_END()
