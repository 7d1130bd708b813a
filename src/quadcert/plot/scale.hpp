// The limits and ticks of one axis.
#pragma once

#include <string>
#include <vector>

#include "quadcert/plot/plot.hpp"

namespace quadcert::detail {

struct PlotTick {
  double value = 0;
  std::string label;
  std::string superscript = {};
};

struct PlotScale {
  double min = 0;
  double max = 1;
  std::vector<PlotTick> ticks = {};

  double fraction(double value) const { return (value - min) / (max - min); }
};

/// For data from `least` to `most`; `least > most` if there are none.
PlotScale fit_scale(const PlotAxis& axis, double least, double most, bool whole_numbers);

}  // namespace quadcert::detail
