// Owning wrappers for FLINT, Arb and MPFR objects. Each converts to the pointer that the C
// functions take, so `arb_add(sum, a, b, prec)` works on Balls.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "quadcert/numeric/flint.hpp"

namespace quadcert::detail {

template <class Traits>
class Owner {
 public:
  using Raw = typename Traits::Raw;

  Owner() { Traits::init(&raw_); }
  explicit Owner(const Raw* other) : Owner() { Traits::set(&raw_, other); }
  Owner(const Owner& other) : Owner(&other.raw_) {}
  Owner(Owner&& other) noexcept : Owner() { std::swap(raw_, other.raw_); }
  Owner& operator=(const Owner& other) {
    if (this != &other) Traits::set(&raw_, &other.raw_);
    return *this;
  }
  Owner& operator=(Owner&& other) noexcept {
    std::swap(raw_, other.raw_);
    return *this;
  }
  ~Owner() { Traits::clear(&raw_); }

  operator Raw*() { return &raw_; }
  operator const Raw*() const { return &raw_; }
  Raw* operator->() { return &raw_; }
  const Raw* operator->() const { return &raw_; }

  // Without these, the conversions above would silently compare or offset addresses.
  bool operator==(const Owner&) const = delete;
  bool operator<(const Owner&) const = delete;
  bool operator>(const Owner&) const = delete;
  bool operator<=(const Owner&) const = delete;
  bool operator>=(const Owner&) const = delete;
  void operator-(const Owner&) const = delete;
  explicit operator bool() = delete;
  explicit operator bool() const = delete;

 private:
  Raw raw_;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names
#define QUADCERT_OWNER(Name, RawType, prefix)                             \
  struct Name##Traits {                                                   \
    using Raw = RawType;                                                  \
    static void init(Raw* x) { prefix##_init(x); }                        \
    static void clear(Raw* x) { prefix##_clear(x); }                      \
    static void set(Raw* x, const Raw* other) { prefix##_set(x, other); } \
  };                                                                      \
  using Name = Owner<Name##Traits>
// NOLINTEND(bugprone-macro-parentheses)

QUADCERT_OWNER(Integer, fmpz, fmpz);
QUADCERT_OWNER(Rational, fmpq, fmpq);
QUADCERT_OWNER(IntegerPolynomial, fmpz_poly_struct, fmpz_poly);
QUADCERT_OWNER(RationalPolynomial, fmpq_poly_struct, fmpq_poly);
QUADCERT_OWNER(Magnitude, mag_struct, mag);
QUADCERT_OWNER(Float, arf_struct, arf);
QUADCERT_OWNER(Ball, arb_struct, arb);
QUADCERT_OWNER(ComplexBall, acb_struct, acb);
QUADCERT_OWNER(BallPolynomial, arb_poly_struct, arb_poly);
QUADCERT_OWNER(ComplexBallPolynomial, acb_poly_struct, acb_poly);
QUADCERT_OWNER(GmpInteger, __mpz_struct, mpz);

#undef QUADCERT_OWNER

/// A vector of owners as the array that FLINT's vector functions take.
template <class Traits>
typename Traits::Raw* raw(std::vector<Owner<Traits>>& owners) {
  static_assert(sizeof(Owner<Traits>) == sizeof(typename Traits::Raw));
  return reinterpret_cast<typename Traits::Raw*>(owners.data());
}

template <class Traits>
const typename Traits::Raw* raw(const std::vector<Owner<Traits>>& owners) {
  return reinterpret_cast<const typename Traits::Raw*>(owners.data());
}

/// FLINT counts in slong and the standard containers in size_t.
inline std::size_t to_size(slong count) { return static_cast<std::size_t>(count); }

inline Rational make_rational(slong numerator, ulong denominator = 1) {
  Rational result;
  fmpq_set_si(result, numerator, denominator);
  return result;
}

class BallMatrix {
 public:
  BallMatrix(slong rows, slong columns) { arb_mat_init(&raw_, rows, columns); }
  BallMatrix(const BallMatrix& other) : BallMatrix(other.rows(), other.columns()) {
    arb_mat_set(&raw_, other);
  }
  BallMatrix(BallMatrix&& other) noexcept : BallMatrix(0, 0) { arb_mat_swap(&raw_, other); }
  BallMatrix& operator=(BallMatrix other) noexcept {
    arb_mat_swap(&raw_, other);
    return *this;
  }
  ~BallMatrix() { arb_mat_clear(&raw_); }

  operator arb_mat_struct*() { return &raw_; }
  operator const arb_mat_struct*() const { return &raw_; }
  arb_ptr operator()(slong row, slong column) { return arb_mat_entry(&raw_, row, column); }
  arb_srcptr operator()(slong row, slong column) const { return arb_mat_entry(&raw_, row, column); }
  slong rows() const { return arb_mat_nrows(&raw_); }
  slong columns() const { return arb_mat_ncols(&raw_); }

 private:
  arb_mat_struct raw_;
};

class Mpfr {
 public:
  explicit Mpfr(mpfr_prec_t precision) { mpfr_init2(&raw_, precision); }
  Mpfr(const Mpfr&) = delete;
  Mpfr& operator=(const Mpfr&) = delete;
  ~Mpfr() { mpfr_clear(&raw_); }

  operator mpfr_ptr() { return &raw_; }
  operator mpfr_srcptr() const { return &raw_; }

 private:
  __mpfr_struct raw_;
};

}  // namespace quadcert::detail
