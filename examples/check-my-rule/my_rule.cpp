#include "my_rule.hpp"

#include <cmath>
#include <numbers>
#include <utility>

MyRule my_gauss_legendre(int n) {
  constexpr int newton_steps = 8;
  MyRule rule;
  for (int i = 0; i < n; ++i) {
    double x = std::sin(std::numbers::pi * (2 * i + 1 - n) / (2 * n + 1));
    double slope = 0;
    for (int step = 0; step < newton_steps; ++step) {
      double previous = 1;
      double value = x;
      for (int k = 2; k <= n; ++k) {
        previous = std::exchange(value, ((2 * k - 1) * x * value - (k - 1) * previous) / k);
      }
      slope = n * (previous - x * value) / (1 - x * x);
      x -= value / slope;
    }
    rule.nodes.push_back(x);
    rule.weights.push_back(2 / ((1 - x * x) * slope * slope));
  }
  return rule;
}
