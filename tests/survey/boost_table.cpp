// boost-table gauss|gauss_kronrod N prints the non-negative half of Boost.Math's rule in doubles,
// for the sizes below. With no arguments it prints Boost's version.
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/version.hpp>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string_view>

namespace {

template <template <class, unsigned, class> class Rule, unsigned N>
bool print_if_size(unsigned long n) {
  if (n != N) return false;
  using Chosen = Rule<double, N, boost::math::policies::policy<>>;
  for (std::size_t i = 0; i < Chosen::abscissa().size(); ++i) {
    std::printf("%.17g %.17g\n", Chosen::abscissa()[i], Chosen::weights()[i]);
  }
  return true;
}

bool print_rule(std::string_view method, unsigned long n) {
  using boost::math::quadrature::gauss;
  using boost::math::quadrature::gauss_kronrod;
  if (method == "gauss") {
    return print_if_size<gauss, 20>(n) || print_if_size<gauss, 100>(n) ||
           print_if_size<gauss, 1000>(n);
  }
  return print_if_size<gauss_kronrod, 61>(n) || print_if_size<gauss_kronrod, 101>(n);
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 3) {
    std::printf("%d.%d.%d\n", BOOST_VERSION / 100000, BOOST_VERSION / 100 % 1000,
                BOOST_VERSION % 100);
    return 0;
  }
  try {
    return print_rule(arguments[1], std::strtoul(arguments[2], nullptr, 10)) ? 0 : 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
