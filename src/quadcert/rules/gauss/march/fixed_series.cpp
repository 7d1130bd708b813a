#include "quadcert/rules/gauss/march/fixed_series.hpp"

#include <algorithm>
#include <bit>

namespace quadcert::detail {
namespace {

static_assert(FLINT_BITS == 64, "quadcert needs 64-bit limbs");

__extension__ using LimbPair = unsigned __int128;

mp_limb_t sign_limb(mp_limb_t top) { return (top >> 63) != 0 ? ~mp_limb_t{0} : 0; }

// x ← addend + floor(x·t/2^64), on two's complement numbers of `width` limbs.
[[gnu::always_inline]] inline void horner_step(mp_limb_t* x, const mp_limb_t* addend, slong width,
                                               mp_limb_t t) {
  const mp_limb_t sign_correction = sign_limb(x[width - 1]) & t;
  auto carry = static_cast<mp_limb_t>((LimbPair{x[0]} * t) >> 64);
  for (slong i = 1; i < width; ++i) {
    const LimbPair sum = LimbPair{x[i]} * t + addend[i - 1] + carry;
    x[i - 1] = static_cast<mp_limb_t>(sum);
    carry = static_cast<mp_limb_t>(sum >> 64);
  }
  x[width - 1] = carry + addend[width - 1] - sign_correction;
}

// The same by GMP's assembly, which wins on long numbers. `product` has width + 1 limbs.
void long_horner_step(mp_limb_t* x, const mp_limb_t* addend, slong width, mp_limb_t t,
                      mp_limb_t* product) {
  product[width] = mpn_mul_1(product, x, width, t) - (sign_limb(x[width - 1]) & t);
  mpn_add_n(x, product + 1, addend, width);
}

}  // namespace

void FixedSeries::assign(const fmpz* coefficients, slong length) {
  const auto headroom = 2 * static_cast<flint_bitcnt_t>(std::bit_width(to_size(length))) + 2;
  widths_.resize(to_size(length));
  stride_ = 1;
  for (slong k = length - 1; k >= 0; --k) {
    stride_ =
        std::max(stride_, static_cast<slong>((fmpz_bits(coefficients + k) + headroom + 63) / 64));
    widths_[to_size(k)] = stride_;
  }
  limbs_.resize(to_size(length * stride_));
  for (slong k = 0; k < length; ++k) {
    fmpz_get_signed_ui_array(limbs_.data() + k * stride_, widths_[to_size(k)], coefficients + k);
  }
  scratch_.resize(to_size(3 * stride_ + 1));
}

void FixedSeries::evaluate(fmpz* value, fmpz* slope, std::uint64_t t, slong dropped) {
  constexpr slong long_width = 12;
  mp_limb_t* sum = scratch_.data();
  mp_limb_t* derivative = sum + stride_;
  mp_limb_t* product = derivative + stride_;
  sum[0] = 0;
  derivative[0] = 0;
  slong width = 1;
  for (auto k = static_cast<slong>(widths_.size()) - 1; k >= 0; --k) {
    const slong needed = widths_[to_size(k)] - dropped;
    if (needed < 1) continue;
    for (; width < needed; ++width) {
      sum[width] = sign_limb(sum[width - 1]);
      derivative[width] = sign_limb(derivative[width - 1]);
    }
    const mp_limb_t* coefficient = limbs_.data() + k * stride_ + dropped;
    if (width < long_width) {
      if (slope != nullptr) horner_step(derivative, sum, width, t);
      horner_step(sum, coefficient, width, t);
    } else {
      if (slope != nullptr) long_horner_step(derivative, sum, width, t, product);
      long_horner_step(sum, coefficient, width, t, product);
    }
  }
  fmpz_set_signed_ui_array(value, sum, width);
  if (slope != nullptr) fmpz_set_signed_ui_array(slope, derivative, width);
}

}  // namespace quadcert::detail
