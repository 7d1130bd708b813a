// Line and scatter plots as SVG. Plots illustrate; they certify nothing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "quadcert/numeric/flint.hpp"

namespace quadcert::detail {

/// On a logarithmic axis every coordinate (points, limits, bands) is given as its log10, so that
/// 1e-5000 can be drawn.
struct PlotAxis {
  std::string label = {};
  bool logarithmic = false;
  /// By default the limits fit the data. What lies outside them is clipped.
  std::optional<double> min = {};
  std::optional<double> max = {};
};

/// A point that is not finite is left out, and breaks the line.
struct PlotPoint {
  double x = 0;
  double y = 0;
};

struct PlotSeries {
  enum class Style { line, dashed, markers, hollow_markers, line_and_markers };
  std::string label = {};  ///< empty to stay out of the legend
  std::vector<PlotPoint> points = {};
  Style style = Style::line_and_markers;
  /// Picks the colour and the marker's shape. By default it is the series' position.
  std::optional<int> colour = {};
  /// A `colour` for guide lines.
  static constexpr int grey = -1;
};

/// A shaded range of x.
struct PlotBand {
  double from = 0;
  double to = 0;
  std::string label = {};
};

struct Plot {
  std::string title = {};
  PlotAxis x = {};
  PlotAxis y = {};
  std::vector<PlotSeries> series = {};
  std::vector<PlotBand> bands = {};
  int width = 720;
  int height = 440;  ///< without the legend, which goes underneath
};

/// One <svg> element, with no ids, styles or scripts: a whole file, or one of many in an HTML page.
/// All text is escaped. Points that fall on the same spot are drawn once.
std::string render_svg(const Plot& plot);

/// log10 of the modulus of the midpoint, whatever its exponent; -inf for zero.
double log10_for_plot(arb_srcptr x);
double log10_for_plot(acb_srcptr x);

}  // namespace quadcert::detail
