#pragma once

#include <string>

namespace quadcert::detail::checking {

/// A number as someone would have typed it.
struct SimpleNumber {
  std::string text;
  double value = 0;
  double cost = 0;  ///< in bits: about how many numbers are as simple
  bool is_estimate = false;
};

/// The simplest small fraction, short decimal or multiple of π within the tolerance; failing those,
/// the value itself as an estimate.
SimpleNumber simplest_near(double value, double tolerance);

}  // namespace quadcert::detail::checking
