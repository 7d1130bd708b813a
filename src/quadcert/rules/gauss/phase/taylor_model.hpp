#pragma once

#include "quadcert/numeric/real.hpp"

namespace quadcert::detail {

/// Encloses a function on -1 ≤ s ≤ 1: at each s, its value lies in Σ ball[k]·s^k. A product keeps
/// `length` terms and bounds the others in the radius of the first (docs/proofs.md §3.1).
class TaylorModel {
 public:
  static constexpr slong prec = 128;

  TaylorModel() = default;
  TaylorModel(BallPolynomial terms, slong length) : terms_(std::move(terms)), length_(length) {}

  const BallPolynomial& terms() const { return terms_; }
  Magnitude greatest() const;  ///< an upper bound on the absolute value
  Magnitude least() const;     ///< a lower bound on it
  Real at(const Real& s) const;

  friend TaylorModel operator+(const TaylorModel& a, const TaylorModel& b);
  friend TaylorModel operator-(const TaylorModel& a, const TaylorModel& b);
  friend TaylorModel operator*(const TaylorModel& a, const TaylorModel& b);
  TaylorModel plus(const Real& constant) const;
  TaylorModel times(const Real& factor) const;

  /// The polynomial of the midpoints, with room for `length` terms.
  TaylorModel polynomial(slong length) const;
  // These need a polynomial, with no remainder in its radii.
  TaylorModel derivative() const;
  TaylorModel integral() const;

  // These give polynomials that are merely close; their residuals must be bounded.
  TaylorModel approximately_over(const TaylorModel& divisor) const;
  TaylorModel approximate_square_root() const;

 private:
  BallPolynomial terms_;
  slong length_ = 0;
};

}  // namespace quadcert::detail
