// docs/proofs.md §4.5
#include "quadcert/rules/elementary/square_wave.hpp"

namespace quadcert::detail {

std::vector<Ball> square_wave_by_transform(const CosineGrid& grid, slong prec) {
  const slong n = grid.n();
  const slong parity = grid.has_odd_angles() ? 1 : 0;
  // The radii of acb_dft grow like a power of the length.
  prec += 16 + 4 * static_cast<slong>(FLINT_BIT_COUNT(to_size(n)));

  // The powers of z = exp(iπ/(2n)), up to z^n = i.
  std::vector<ComplexBall> powers(to_size(n + 1));
  _acb_vec_unit_roots(raw(powers), 4 * n, n + 1, prec);

  // acb_dft has the kernel exp(-2πijk/n), so it forms the conjugate of the sum in §4.5.
  std::vector<ComplexBall> terms(to_size(n));
  for (slong k = 0; k < grid.m(); ++k) {
    acb_conj(terms[to_size(k)], powers[to_size(2 * k * parity)]);
    acb_div_si(terms[to_size(k)], terms[to_size(k)], 2 * k + 1, prec);
  }
  std::vector<ComplexBall> sums(to_size(n));
  acb_dft(raw(sums), raw(terms), n, prec);

  std::vector<Ball> values;
  for (slong angle = parity; angle <= n; angle += 2) {
    const ComplexBall& turn = powers[to_size(angle)];
    const ComplexBall& sum = sums[to_size(angle / 2)];
    Ball& value = values.emplace_back();
    arb_mul(value, acb_imagref(turn), acb_realref(sum), prec);
    arb_submul(value, acb_realref(turn), acb_imagref(sum), prec);
  }
  return values;
}

}  // namespace quadcert::detail
