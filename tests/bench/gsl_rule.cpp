// gsl-rule legendre|hermite N prints the seconds that GSL takes for the rule in doubles.
#include <gsl/gsl_integration.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string_view>

int main(int count, char** arguments) {
  if (count != 3) return 2;
  const std::size_t n = std::strtoul(arguments[2], nullptr, 10);
  const auto start = std::chrono::steady_clock::now();
  if (std::string_view(arguments[1]) == "legendre") {
    gsl_integration_glfixed_table_free(gsl_integration_glfixed_table_alloc(n));
  } else {
    gsl_integration_fixed_free(
        gsl_integration_fixed_alloc(gsl_integration_fixed_hermite, n, 0, 1, 0, 0));
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%.9f\n", elapsed.count());
}
