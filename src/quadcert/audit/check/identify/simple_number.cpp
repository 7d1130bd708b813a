#include "quadcert/audit/check/identify/simple_number.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <numbers>

namespace quadcert::detail::checking {

SimpleNumber simplest_near(double value, double tolerance) {
  SimpleNumber best{fmt::format("{}", value), value, 42, true};
  const auto is_better = [&](double near, double cost) {
    return std::abs(near - value) <= tolerance && cost < best.cost;
  };
  for (int q = 1; q <= 100 && std::abs(value) < 1e9; ++q) {
    const std::string under = q == 1 ? "" : fmt::format("/{}", q);
    const double p = std::round(value * q) + 0.0;  // never -0
    const double cost = 1 + std::log2((std::abs(p) + 1) * q);
    if (is_better(p / q, cost)) {
      const bool is_decimal = q % 5 == 0 && 100 % q == 0;
      best = {is_decimal ? fmt::format("{}", p / q) : fmt::format("{:.0f}{}", p, under), p / q,
              cost};
    }
    const double k = std::round(value * q / std::numbers::pi);
    const double pi_cost = 5 + std::log2((std::abs(k) + 1) * q);
    if (q <= 6 && k != 0 && std::abs(k) <= 20 && is_better(k * std::numbers::pi / q, pi_cost)) {
      const std::string times = k == 1 ? "" : k == -1 ? "-" : fmt::format("{:.0f}*", k);
      best = {fmt::format("{}pi{}", times, under), k * std::numbers::pi / q, pi_cost};
    }
  }
  for (int digits = 1; digits <= 9; ++digits) {
    const std::string text = fmt::format("{:.{}g}", value, digits);
    double near = 0;
    std::from_chars(text.data(), text.data() + text.size(), near);
    const double cost = 5 + 3.33 * digits;
    if (is_better(near, cost)) best = {fmt::format("{}", near), near, cost};
  }
  return best;
}

}  // namespace quadcert::detail::checking
