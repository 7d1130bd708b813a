// gsl-table glfixed|legendre|hermite|laguerre|jacobi N prints GSL's rule, a node and a weight a
// line. Jacobi's exponents are 1/2 and 2. With no arguments it prints GSL's version.
#include <gsl/gsl_integration.h>
#include <gsl/gsl_version.h>

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string_view>

namespace {

void print_glfixed(std::size_t n) {
  const std::unique_ptr<gsl_integration_glfixed_table, void (*)(gsl_integration_glfixed_table*)>
      table(gsl_integration_glfixed_table_alloc(n), gsl_integration_glfixed_table_free);
  for (std::size_t i = 0; i < n; ++i) {
    double node = 0;
    double weight = 0;
    gsl_integration_glfixed_point(-1, 1, i, &node, &weight, table.get());
    std::printf("%.17g %.17g\n", node, weight);
  }
}

/// On an infinite domain, a is the origin and b the rate of decay.
void print_fixed(const gsl_integration_fixed_type* type, std::size_t n, double a, double b,
                 double alpha = 0, double beta = 0) {
  const std::unique_ptr<gsl_integration_fixed_workspace, void (*)(gsl_integration_fixed_workspace*)>
      rule(gsl_integration_fixed_alloc(type, n, a, b, alpha, beta), gsl_integration_fixed_free);
  for (std::size_t i = 0; i < n; ++i) {
    std::printf("%.17g %.17g\n", gsl_integration_fixed_nodes(rule.get())[i],
                gsl_integration_fixed_weights(rule.get())[i]);
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 3) return std::puts(gsl_version) < 0 ? 1 : 0;
  const std::string_view method = arguments[1];
  const std::size_t n = std::strtoul(arguments[2], nullptr, 10);
  if (method == "glfixed") {
    print_glfixed(n);
  } else if (method == "legendre") {
    print_fixed(gsl_integration_fixed_legendre, n, -1, 1);
  } else if (method == "hermite") {
    print_fixed(gsl_integration_fixed_hermite, n, 0, 1);
  } else if (method == "laguerre") {
    print_fixed(gsl_integration_fixed_laguerre, n, 0, 1);
  } else if (method == "jacobi") {
    print_fixed(gsl_integration_fixed_jacobi, n, -1, 1, 0.5, 2);
  } else {
    return 2;
  }
}
