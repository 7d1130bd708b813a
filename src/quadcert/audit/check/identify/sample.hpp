// A few entries that stand for a whole column while rules are tried on it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "quadcert/audit/check/read/source.hpp"

namespace quadcert::detail::checking {

/// At most `most` positions under `size`, ascending. They include both ends, and are spread
/// unevenly so that faults which recur at a fixed step cannot hit them all.
std::vector<std::size_t> spread_positions(std::size_t size, std::size_t most);

/// Roughly how far printing may have moved an entry.
struct Resolution {
  double relative = 0;
  double absolute = 0;

  double at(double value) const { return std::max(relative * std::abs(value), absolute); }
};

Resolution resolution_of(const NumberTable& table, std::size_t column);

/// 1 if the values mostly ascend, -1 if they mostly descend, else 0.
int trend_of(const Series& series);

struct NodeSample {
  struct Point {
    double value = 0;
    slong rank = 0;  ///< among the column's entries, if they have no gross faults
  };

  NodeSample(const NumberTable& table, std::size_t column);

  std::size_t column;
  slong rows;
  std::size_t table_entries;
  std::size_t drawn = 0;      ///< with those that are not finite
  std::vector<Point> points;  ///< finite, by rank
  Resolution resolution;
  /// How much the column looks like nodes.
  enum class Order : std::uint8_t { repetitive, distinct, regular } order = Order::repetitive;

  bool is_plausible() const { return order != Order::repetitive; }
};

}  // namespace quadcert::detail::checking
