// A rule's nodes in plain doubles, cheap enough to try hundreds of rules. They guide the search and
// never enter a verdict.
#pragma once

#include <cstdint>
#include <vector>

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail::checking {

enum class NodeShape : std::uint8_t {
  jacobi,
  lobatto,
  radau_left,
  radau_right,
  kronrod,
  closed_grid,    ///< equally spaced, with both ends
  open_grid,      ///< the same without its ends
  periodic_grid,  ///< with the left end only
  midpoints,
  laguerre,
  hermite,
  hermite_prob,
  other  ///< known only from the rule itself
};

class NodeSketch {
 public:
  NodeSketch(NodeShape shape, slong n, double alpha, double beta);
  /// From the rule's enclosures, which takes as long as a check does.
  NodeSketch(const RulePtr& rule, RowRange rows, int threads);

  slong size() const { return n_; }
  /// In ascending order, on the family's own domain.
  double node(slong index) const;

 private:
  double compute(slong index) const;
  double kronrod_node(slong index) const;

  NodeShape shape_ = NodeShape::other;
  slong n_;
  double alpha_ = 0;
  double beta_ = 0;
  slong first_known_ = 0;
  mutable std::vector<double> known_;      ///< NaN until asked for
  mutable std::vector<double> stieltjes_;  ///< the cosine series whose roots Kronrod adds
};

/// p[k+1] = (x - centre) p[k] - coupling p[k-1]
struct MonicStep {
  double centre = 0;
  double coupling = 0;
};

std::vector<MonicStep> jacobi_steps(slong n, double alpha, double beta);
std::vector<MonicStep> laguerre_steps(slong n, double alpha);

/// Root `index`, from 0, of the polynomial of degree n.
double jacobi_root_sketch(slong n, double alpha, double beta, slong index);
double laguerre_root_sketch(slong n, double alpha, slong index);

}  // namespace quadcert::detail::checking
