#include "quadcert/rules/prolate/estimates.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace quadcert::detail {
namespace {

double prolate_diagonal(double c, double k) {
  return k * (k + 1) + c * c * (2 * k * (k + 1) - 1) / ((2 * k + 3) * (2 * k - 1));
}

double prolate_coupling(double c, double k) {
  return c * c * (k + 1) * (k + 2) / ((2 * k + 3) * std::sqrt((2 * k + 1) * (2 * k + 5)));
}

class RoughProlateMatrix {
 public:
  RoughProlateMatrix(double c, int parity, std::size_t size) {
    for (std::size_t i = 0; i < size; ++i) {
      const double k = parity + 2 * static_cast<double>(i);
      diagonal_.push_back(prolate_diagonal(c, k));
      coupling_.push_back(prolate_coupling(c, k));
    }
  }

  long count_below(double shift) const {
    const std::vector<double> pivots = downward_pivots(shift);
    return std::count_if(pivots.begin(), pivots.end(), [](double pivot) { return pivot < 0; });
  }

  /// By a twisted factorisation, which eliminates from both ends towards the largest component.
  EigenpairEstimate eigenpair(double value) const {
    const std::vector<double> down = downward_pivots(value);
    const std::vector<double> up = upward_pivots(value);
    const auto defect = [&](std::size_t i) {
      return std::abs(down[i] + up[i] - (diagonal_[i] - value));
    };
    std::size_t peak = 0;
    for (std::size_t i = 1; i < down.size(); ++i) {
      if (defect(i) < defect(peak)) peak = i;
    }
    std::vector<double> v(down.size(), 1.0);
    for (std::size_t i = peak; i-- > 0;) v[i] = -coupling_[i] * v[i + 1] / down[i];
    for (std::size_t i = peak + 1; i < v.size(); ++i) v[i] = -coupling_[i - 1] * v[i - 1] / up[i];
    return {value, v, peak};
  }

 private:
  static double nonzero(double pivot) { return std::abs(pivot) < 1e-200 ? 1e-200 : pivot; }

  std::vector<double> downward_pivots(double shift) const {
    std::vector<double> pivots(diagonal_.size());
    double carry = 0;
    for (std::size_t i = 0; i < pivots.size(); ++i) {
      pivots[i] = nonzero(diagonal_[i] - shift - carry);
      carry = coupling_[i] * coupling_[i] / pivots[i];
    }
    return pivots;
  }

  std::vector<double> upward_pivots(double shift) const {
    std::vector<double> pivots(diagonal_.size());
    for (std::size_t i = pivots.size(); i-- > 0;) {
      const double carry = i + 1 < pivots.size() ? coupling_[i] * coupling_[i] / pivots[i + 1] : 0;
      pivots[i] = nonzero(diagonal_[i] - shift - carry);
    }
    return pivots;
  }

  std::vector<double> diagonal_;
  std::vector<double> coupling_;
};

/// Σ coefficients[i]·P_k(x) over k = parity + 2i.
double rough_legendre_sum(const std::vector<double>& coefficients, std::size_t parity, double x) {
  double previous = 0;
  double current = 1;
  double sum = 0;
  for (std::size_t degree = 0; degree < 2 * coefficients.size(); ++degree) {
    if (degree % 2 == parity) sum += coefficients[degree / 2] * current;
    const auto k = static_cast<double>(degree);
    const double next = (2 * k + 1) / (k + 1) * x * current - k / (k + 1) * previous;
    previous = current;
    current = next;
  }
  return sum;
}

}  // namespace

EigenpairEstimate estimate_eigenpair(double c, long degree) {
  const int parity = static_cast<int>(degree % 2);
  const auto n = static_cast<double>(degree);
  double low = n * (n + 1) - 1;
  double high = n * (n + 1) + c * c + 1;
  const RoughProlateMatrix matrix(c, parity, estimate_length(c, parity, high, 40));
  for (int halving = 0; halving < 90 && high - low > 0x1p-51 * high; ++halving) {
    const double middle = (low + high) / 2;
    (matrix.count_below(middle) > degree / 2 ? high : low) = middle;
  }
  return matrix.eigenpair((low + high) / 2);
}

std::size_t estimate_length(double c, int parity, double eigenvalue, long bits) {
  c = std::max(c, 1e-60);
  std::size_t length = 0;
  for (double decay = 0; decay < static_cast<double>(bits); ++length) {
    const double k = parity + 2 * static_cast<double>(length);
    const double excess = (prolate_diagonal(c, k) - eigenvalue) / (2 * prolate_coupling(c, k));
    // Past the turning point, a component is about exp(acosh(excess)) times the next.
    if (k * (k + 1) > eigenvalue + 1 && excess > 1) decay += std::acosh(excess) / std::numbers::ln2;
  }
  return length + 2;
}

// The roots of ψ_N at half the bandwidth. They are the nodes in both limits, c → 0 and c → ∞.
std::vector<double> estimate_nodes(double c, long n) {
  const auto parity = static_cast<std::size_t>(n % 2);
  std::vector<double> coefficients = estimate_eigenpair(c / 2, n).vector;
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    coefficients[i] *= std::sqrt(static_cast<double>(parity + 2 * i) + 0.5);
  }
  const long samples = 4 * (n + std::lround(c));
  std::vector<double> nodes;
  double last_x = 0;
  double last_y = 0;
  for (long sample = 1; sample <= samples && static_cast<long>(nodes.size()) < n / 2; ++sample) {
    const double x =
        std::sin(std::numbers::pi / 2 * static_cast<double>(sample) / static_cast<double>(samples));
    const double y = rough_legendre_sum(coefficients, parity, x);
    if (sample > 1 && (y < 0) != (last_y < 0)) nodes.push_back(x - y * (x - last_x) / (y - last_y));
    last_x = x;
    last_y = y;
  }
  return nodes;
}

}  // namespace quadcert::detail
