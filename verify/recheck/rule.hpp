// The true rules, each from its definition.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "recheck/interval.hpp"
#include "recheck/polynomial.hpp"

namespace quadcert::recheck {

struct Row {
  Interval node;   ///< before any mapping; if it is finite, it holds no other node
  Interval share;  ///< the weight over the sum of all weights
};

/// Rows count from 0 in ascending order. A test that returns false has proved nothing.
class Rule {
 public:
  virtual ~Rule() = default;
  /// Aims at errors of 2^-bits, absolute in the node and relative in the share.
  virtual Row enclose(std::size_t row, long bits) = 0;
  virtual bool has_node(const mpq_class& x) = 0;
  /// Whether the row's share is exactly g(node), given a finite enclosure of its node.
  virtual bool share_is(std::size_t row, const Interval& node, const Polynomial& g) = 0;
};

/// p_{k+1} = (x - a_k)p_k - b_k p_{k-1} for k < N, from p_0 = 1 and p_{-1} = 0, with every b_k > 0
/// and b_0 = 1. The nodes are the roots of p_N.
struct Recurrence {
  std::vector<mpq_class> a;
  std::vector<mpq_class> b;

  static Recurrence jacobi(std::size_t n, const mpq_class& alpha, const mpq_class& beta);
  static Recurrence laguerre(std::size_t n, const mpq_class& alpha);
  static Recurrence hermite(std::size_t n, const mpq_class& decay);
  /// Changes the last step of a Jacobi recurrence so that `end`, which is ±1, is a node.
  Recurrence radau(int end) const;
  /// Likewise for both ends; N must be at least 2.
  Recurrence lobatto() const;

  /// p_N(x)
  mpq_class value(const mpq_class& x) const;
  /// p_N, or with `first` = 1 the associated polynomial, whose recurrence starts a step later.
  Polynomial polynomial(std::size_t first = 0) const;
};

/// A rule on the roots of p_N whose shares are numerator(x)/p_N′(x).
class AlgebraicRule : public Rule {
 public:
  explicit AlgebraicRule(Recurrence nodes) : recurrence(std::move(nodes)) {}
  bool has_node(const mpq_class& x) final { return recurrence.value(x) == 0; }
  bool share_is(std::size_t row, const Interval& node, const Polynomial& g) final;

 protected:
  virtual Polynomial numerator(const Polynomial& node_polynomial) const = 0;
  const Recurrence recurrence;

 private:
  Polynomial node_polynomial_;
  Polynomial numerator_;
};

/// The values count the half steps from an end of [-1,1] to the first node, in angle.
enum class CosineFamily { clenshaw_curtis = 0, fejer1 = 1, fejer2 = 2 };
enum class EquispacedFamily { closed, open, trapezoid, periodic, midpoint };

std::unique_ptr<Rule> gauss_rule(Recurrence recurrence);
std::unique_ptr<Rule> cosine_rule(CosineFamily family, std::size_t n);
/// The closed and trapezoid families need n ≥ 2.
std::unique_ptr<Rule> equispaced_rule(EquispacedFamily family, std::size_t n);

}  // namespace quadcert::recheck
