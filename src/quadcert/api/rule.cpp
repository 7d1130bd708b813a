#include "quadcert/rule.hpp"

#include "quadcert/api/call.hpp"
#include "quadcert/table/table.hpp"

namespace quadcert {
namespace {

using detail::Column;
using detail::NumberFormat;
using detail::Table;

template <class Number>
Quadrature<Number> tabulate(const std::string& family, slong n, NumberFormat numbers,
                            const Options& options,
                            Number (*entry)(const Table&, Column, slong row)) {
  detail::ApiCall call(options);
  detail::TableRequest request;
  request.numbers = numbers;
  request.weights = detail::parse_weight_form(call.take("weights").value_or("plain"));
  request.min_weight = call.take("min-weight");
  request.threads = call.threads();
  request.rule = {family, n, call.rest()};
  const Table table(request);

  Quadrature<Number> result;
  for (const Column column : table.columns()) {
    auto& entries = column == Column::node     ? result.nodes
                    : column == Column::weight ? result.weights
                                               : result.embedded_weights;
    entries.reserve(detail::to_size(table.size()));
    for (slong row = 0; row < table.size(); ++row) entries.push_back(entry(table, column, row));
  }
  return result;
}

double double_entry(const Table& table, Column column, slong row) {
  return table.value(column, row);
}

std::string decimal_entry(const Table& table, Column column, slong row) {
  return table.text(column, row);
}

DecimalBall ball_entry(const Table& table, Column column, slong row) {
  DecimalBall ball{table.text(column, row), ""};
  table.append_radius(ball.rad, column, row);
  return ball;
}

}  // namespace

Quadrature<double> rule(const std::string& family, std::int64_t n, const Options& options) {
  const auto numbers = NumberFormat::binary(detail::BinaryType::binary64);
  return tabulate(family, n, numbers, options, double_entry);
}

Quadrature<std::string> decimal_rule(const std::string& family, std::int64_t n, std::int64_t digits,
                                     const Options& options) {
  return tabulate(family, n, NumberFormat::decimal(digits), options, decimal_entry);
}

Quadrature<DecimalBall> ball_rule(const std::string& family, std::int64_t n, std::int64_t digits,
                                  const Options& options) {
  return tabulate(family, n, NumberFormat::decimal(digits), options, ball_entry);
}

}  // namespace quadcert
