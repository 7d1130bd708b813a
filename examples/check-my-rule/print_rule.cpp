#include <cstdio>
#include <cstdlib>

#include "my_rule.hpp"

int main(int argc, char** argv) {
  if (argc != 2) return EXIT_FAILURE;
  const MyRule rule = my_gauss_legendre(std::atoi(argv[1]));
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    std::printf("%.17g %.17g\n", rule.nodes[i], rule.weights[i]);
  }
}
