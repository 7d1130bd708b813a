#include "quadcert/rules/gauss/root_guess.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace quadcert::detail {
namespace {

constexpr long double half_turn = std::numbers::pi_v<long double>;

}  // namespace

RootGuesser::RootGuesser(const Equation& equation) : equation_(equation) {
  const long double alpha = equation_.a - 1;
  const long double beta = equation_.b - 1;
  const long double count = static_cast<long double>(std::max<slong>(equation_.degree, 2)) + 0.5L;
  frequency_ = count + (alpha + beta) / 2;
  leading_ = equation_.bounded ? frequency_ : 0.5L;
  const long double square = leading_ * leading_;

  long double discriminant = count * (count + alpha);
  if (equation_.bounded) discriminant *= (count + beta) * (count + alpha + beta);
  width_ = std::sqrt(discriminant) / square;
  const long double skew = (alpha - beta) * (alpha + beta) / 4;
  const long double high =
      (equation_.bounded ? square + skew : frequency_) / (2 * square) + width_ / 2;
  near_ratio_ = std::abs(alpha) / (2 * leading_ * high);
  low_ = near_ratio_ * near_ratio_ * high;
  const long double mirrored_high = (square - skew) / (2 * square) + width_ / 2;
  far_ratio_ = equation_.bounded ? std::abs(beta) / (2 * leading_ * mirrored_high) : 0;
}

long double RootGuesser::position(long double half_sine) const {
  return low_ + width_ * half_sine * half_sine;
}

long double RootGuesser::phase(long double theta, long double half_sine,
                               long double half_cosine) const {
  long double result = frequency_ * theta;
  if (near_ratio_ > 0) {
    result -= std::abs(equation_.a - 1) * std::atan2(half_sine, near_ratio_ * half_cosine);
  }
  if (far_ratio_ > 0) {
    result -= std::abs(equation_.b - 1) * std::atan2(far_ratio_ * half_sine, half_cosine);
  }
  return equation_.bounded ? result : result + width_ / 2 * half_sine * half_cosine;
}

long double RootGuesser::first_root_phase() const {
  return (0.75L + std::min(equation_.a - 1, 0.0L)) * half_turn;
}

RootGuess RootGuesser::at(long double index) const {
  constexpr int max_steps = 100;
  constexpr long double tolerance = 1e-6L;
  const long double target = index * half_turn + first_root_phase();
  long double below = 0;
  long double above = half_turn;
  long double theta = target / (static_cast<long double>(equation_.degree) + 0.5L);
  RootGuess guess;
  for (int step = 0; step < max_steps; ++step) {
    if (!(theta > below && theta < above)) theta = (below + above) / 2;
    const long double half_sine = std::sin(theta / 2);
    const long double half_cosine = std::cos(theta / 2);
    const long double dz_dtheta = width_ * half_sine * half_cosine;
    guess.z = position(half_sine);
    const long double dphase_dz = leading_ * dz_dtheta / equation_.sigma(guess.z);
    guess.spacing = half_turn / dphase_dz;
    const long double excess = phase(theta, half_sine, half_cosine) - target;
    if (std::abs(excess) < tolerance) {
      guess.z -= excess / dphase_dz;
      break;
    }
    (excess > 0 ? above : below) = theta;
    theta -= excess / (dphase_dz * dz_dtheta);
  }
  return guess;
}

slong RootGuesser::roots_below(long double z) const {
  const long double sine_squared = (z - low_) / width_;
  if (sine_squared <= 0) return 0;
  if (sine_squared >= 1) return equation_.degree;
  const long double half_sine = std::sqrt(sine_squared);
  const long double at_z = phase(2 * std::asin(half_sine), half_sine, std::sqrt(1 - sine_squared));
  const auto count = static_cast<slong>(std::ceil((at_z - first_root_phase()) / half_turn));
  return std::clamp<slong>(count, 0, equation_.degree);
}

}  // namespace quadcert::detail
