#pragma once

#include <vector>

struct MyRule {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// Gauss-Legendre by Newton's method in double precision: the code under test.
MyRule my_gauss_legendre(int n);
