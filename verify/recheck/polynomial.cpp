#include "recheck/polynomial.hpp"

#include <algorithm>
#include <utility>

namespace quadcert::recheck {

mpq_class evaluate(const Polynomial& p, const mpq_class& x) {
  mpq_class value;
  for (std::size_t k = p.size(); k-- > 0;) value = value * x + p[k];
  return value;
}

Polynomial derivative(const Polynomial& p) {
  Polynomial result;
  for (std::size_t k = 1; k < p.size(); ++k) result.emplace_back(p[k] * k);
  return result;
}

Polynomial add_product(Polynomial p, const Polynomial& q, const Polynomial& r) {
  p.resize(std::max(p.size(), q.size() + r.size()));
  for (std::size_t i = 0; i < q.size(); ++i) {
    for (std::size_t j = 0; j < r.size() && q[i] != 0; ++j) p[i + j] += q[i] * r[j];
  }
  while (!p.empty() && p.back() == 0) p.pop_back();
  return p;
}

std::optional<Polynomial> common_divisor(Polynomial p, Polynomial q) {
  for (std::size_t work = 0; !q.empty(); std::swap(p, q)) {
    while (p.size() >= q.size()) {
      Polynomial term(p.size() - q.size() + 1);
      term.back() = -p.back() / q.back();
      work += q.size() * (1 + mpz_size(term.back().get_den_mpz_t()));
      if (work > 4'000'000) return std::nullopt;
      p = add_product(std::move(p), term, q);
    }
  }
  return p;
}

}  // namespace quadcert::recheck
