// arb-roots N BITS prints the seconds that Arb takes for half a Gauss-Legendre rule.
// arb-roots N BITS --ours also prints those that the engine takes for the same balls.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>

#include "quadcert/rules/registry.hpp"

namespace {

using namespace quadcert::detail;

/// The least time of as many calls as fit in a tenth of a second, or of one call.
double best_seconds(const std::function<void()>& work) {
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + std::chrono::milliseconds(100);
  auto best = Clock::duration::max();
  do {
    const auto start = Clock::now();
    work();
    best = std::min(best, Clock::now() - start);
  } while (Clock::now() < deadline);
  return std::chrono::duration<double>(best).count();
}

void roots_by_arb(ulong n, slong bits) {
  Ball node;
  Ball weight;
  for (ulong k = 0; k < (n + 1) / 2; ++k) arb_hypgeom_legendre_p_ui_root(node, weight, n, k, bits);
}

/// The rule is made anew each time, so that nothing is remembered.
void roots_by_engine(slong n, slong bits) {
  make_rule({"legendre", n})->enclose({n / 2, n}, bits, 1, [](slong, const Row&) {});
}

}  // namespace

int main(int count, char** arguments) {  // NOLINT(bugprone-exception-escape)
  if (count < 3) return 2;
  const slong n = std::atol(arguments[1]);
  const slong bits = std::atol(arguments[2]);
  std::printf("%.9f\n", best_seconds([&] { roots_by_arb(static_cast<ulong>(n), bits); }));
  if (count > 3) std::printf("%.9f\n", best_seconds([&] { roots_by_engine(n, bits); }));
}
