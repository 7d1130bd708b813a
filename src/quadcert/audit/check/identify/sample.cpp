#include "quadcert/audit/check/identify/sample.hpp"

#include <functional>
#include <numbers>
#include <numeric>

namespace quadcert::detail::checking {
namespace {

bool alternates_in_sign(const Series& series) {
  const std::vector<std::size_t> positions = spread_positions(series.size() - 1, 200);
  const auto flips = std::count_if(positions.begin(), positions.end(), [&](std::size_t i) {
    return series.value(i) * series.value(i + 1) < 0;
  });
  return flips >= 2 && 2 * to_size(flips) > positions.size();
}

}  // namespace

std::vector<std::size_t> spread_positions(std::size_t size, std::size_t most) {
  std::vector<std::size_t> positions(std::min(size, most));
  std::iota(positions.begin(), positions.end(), 0);
  if (size <= most) return positions;
  for (std::size_t i = 1; i < most; ++i) {
    const std::size_t begin = i * size / most;
    const double jitter = std::fmod(static_cast<double>(i * i) * std::numbers::phi, 1.0);
    const std::size_t width = (i + 1) * size / most - begin;
    positions[i] = begin + static_cast<std::size_t>(jitter * static_cast<double>(width));
  }
  positions.back() = size - 1;
  return positions;
}

Resolution resolution_of(const NumberTable& table, std::size_t column) {
  std::int64_t digits = 3;
  std::int64_t finest = 0;
  double largest = 0;
  bool are_floats = true;
  for (const Series& series : table.columns) {
    for (const std::size_t i : spread_positions(series.size(), 24)) {
      const double value = std::abs(series.value(i));
      if (!std::isfinite(value)) continue;
      const std::optional<Literal> literal = series.literal(i);
      const bool is_decimal = literal && literal->kind == Literal::Kind::decimal;
      digits = std::max<std::int64_t>(digits, is_decimal ? literal->digits.count : 16);
      are_floats = are_floats && value < 1e38 && static_cast<float>(value) == value;
      if (&series != &table.columns[column]) continue;
      finest = std::min<std::int64_t>(finest, is_decimal ? literal->digits.last_place : -400);
      largest = std::max(largest, value);
    }
  }
  const double relative = std::max(are_floats || digits <= 9 ? 0x1p-24 : 0x1p-52,
                                   2 * std::pow(10.0, -static_cast<double>(digits)));
  const double last_place = std::pow(10.0, static_cast<double>(finest)) / 2;
  return {relative, std::min(last_place, relative * (largest > 0 ? largest : 1))};
}

int trend_of(const Series& series) {
  if (series.size() < 2) return 1;
  if (alternates_in_sign(series)) return 0;
  // Over a longer step, entries that are off by percents no longer hide the trend.
  const std::size_t step = 1 + series.size() / 16;
  int rises = 0;
  int falls = 0;
  for (const std::size_t i : spread_positions(series.size() - step, 200)) {
    rises += series.value(i + step) > series.value(i) ? 1 : 0;
    falls += series.value(i + step) < series.value(i) ? 1 : 0;
  }
  // In a short column, two faulty entries make a good share of the steps.
  const int odds = series.size() < 12 ? 3 : 5;
  return 2 * rises > odds * falls ? 1 : 2 * falls > odds * rises ? -1 : 0;
}

NodeSample::NodeSample(const NumberTable& table, std::size_t column_index)
    : column(column_index),
      rows(static_cast<slong>(table.rows())),
      table_entries(table.rows() * table.columns.size()),
      resolution(resolution_of(table, column_index)) {
  const Series& series = table.columns[column];
  const int trend = trend_of(series);
  if (trend != 0 || (rows > 2 && alternates_in_sign(series))) order = Order::regular;
  std::vector<double> sorted;
  if (trend == 0 && (is_plausible() || rows <= 20'000)) {
    for (std::size_t i = 0; i < series.size(); ++i) {
      if (!std::isnan(series.value(i))) sorted.push_back(series.value(i));
    }
    std::sort(sorted.begin(), sorted.end());
    const auto distinct =
        std::inner_product(sorted.begin() + (sorted.empty() ? 0 : 1), sorted.end(), sorted.begin(),
                           slong{1}, std::plus<>(), std::greater<>());
    if (!is_plausible() && 4 * distinct > 3 * rows) order = Order::distinct;
    sorted.resize(series.size(), NAN);
  }
  for (const std::size_t rank : spread_positions(series.size(), 24)) {
    const double value =
        !sorted.empty() ? sorted[rank] : series.value(trend < 0 ? series.size() - 1 - rank : rank);
    ++drawn;
    if (std::isfinite(value)) points.push_back({value, static_cast<slong>(rank)});
  }
}

}  // namespace quadcert::detail::checking
