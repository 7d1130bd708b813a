// The results do not depend on the caller's threads or arithmetic modes.
#include <mpfr.h>

#include <boost/test/unit_test.hpp>
#include <cfenv>
#include <future>
#include <latch>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "quadcert/quadcert.hpp"

BOOST_AUTO_TEST_SUITE(library_caller)

struct Results {
  std::vector<double> doubles;
  std::vector<std::string> texts;
  bool operator==(const Results&) const = default;
};

Results use_everything(const std::string& threads) {
  Results results;
  const quadcert::Options options = {{"threads", threads}};
  for (const char* family : {"legendre", "laguerre", "hermite", "lobatto", "clenshaw-curtis",
                             "newton-cotes", "kronrod", "transplanted", "bandlimited"}) {
    const auto rule = quadcert::rule(family, 11, options);
    results.doubles.insert(results.doubles.end(), rule.weights.begin(), rule.weights.end());
    results.texts.push_back(quadcert::decimal_rule(family, 11, 40, options).weights[3]);
  }
  // Some of these weights are subnormal.
  const auto wide = quadcert::rule("hermite", 1000, options);
  results.doubles.insert(results.doubles.end(), wide.weights.begin(), wide.weights.end());
  results.texts.push_back(quadcert::check(wide.nodes, wide.weights, options).report);
  results.texts.push_back(quadcert::integrate("gamma(x+pi)", 30, options).real.mid);
  try {
    quadcert::rule("jacobi", 3, {{"alpha", "-pi"}});
  } catch (const quadcert::InputError& error) {
    results.texts.emplace_back(error.what());
  }
  return results;
}

// First in its file, so that the threads also race to fill whatever is built on first use.
BOOST_AUTO_TEST_CASE(many_threads_at_once) {
  constexpr int callers = 4;
  std::latch start(callers);
  std::vector<std::future<Results>> futures(callers);
  int threads = 0;
  for (auto& future : futures) {
    future = std::async(std::launch::async, [&start, count = std::to_string(++threads)] {
      start.arrive_and_wait();
      return use_everything(count);
    });
  }
  for (auto& future : futures) future.wait();
  const Results alone = use_everything("1");
  for (auto& future : futures) BOOST_CHECK(future.get() == alone);
}

BOOST_AUTO_TEST_CASE(unusual_arithmetic_is_set_aside_and_restored) {
  const Results usual = use_everything("1");
  auto unusual = std::async(std::launch::async, [] {
    std::fesetround(FE_UPWARD);
    mpfr_set_emin(-20);
    mpfr_set_emax(20);
#ifdef __SSE2__
    constexpr unsigned flush_subnormals = 0x8040;
    _mm_setcsr((_mm_getcsr() | flush_subnormals) & ~unsigned{_MM_MASK_UNDERFLOW});
#endif
    const Results results = use_everything("2");
    return std::pair(results, std::fegetround() == FE_UPWARD && mpfr_get_emax() == 20);
  });
  const auto [results, restored] = unusual.get();
  BOOST_CHECK(results == usual);
  BOOST_TEST(restored);
}

BOOST_AUTO_TEST_SUITE_END()
