// Starting values in double precision. Nothing here enters a bound.
#pragma once

#include <cstddef>
#include <vector>

namespace quadcert::detail {

/// An eigenvalue χ of the prolate operator, and its eigenvector in the orthonormal Legendre
/// polynomials of one parity.
struct EigenpairEstimate {
  double value = 0;
  std::vector<double> vector;
  std::size_t peak = 0;  ///< the place of a component that is about the largest
};

/// The pair of ψ_degree.
EigenpairEstimate estimate_eigenpair(double c, long degree);

/// How many components of an eigenvector to keep so that the rest are below about 2^-bits.
std::size_t estimate_length(double c, int parity, double eigenvalue, long bits);

/// The positive nodes of the band-limited rule, to within a fraction of their spacing.
std::vector<double> estimate_nodes(double c, long n);

}  // namespace quadcert::detail
