#include "quadcert/audit/check/read/layouts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace quadcert::detail::checking {

bool is_index(const Series& series) {
  std::size_t steps = 0;
  for (std::size_t i = 0; i < series.size(); ++i) {
    const double value = series.value(i);
    if (!(value >= 0 && value < 1e9) || value != std::floor(value)) return false;
    const double step = i == 0 ? 0 : value - series.value(i - 1);
    if (std::abs(step) == 1 || (value <= 1 && (i == 0 || step < 0))) ++steps;
  }
  return 3 * steps >= 2 * series.size();
}

NumberTable table_under(const Heading& heading, std::optional<slong> count) {
  return {{}, count ? count : heading.stated_size, heading.text, heading.declared};
}

std::optional<slong> lone_count(const NumberLines& input, const NumberLine& line) {
  const Entry& entry = input.source->entries[line.first];
  if (line.count != 1 || line.label != Role::none || !entry.is_integer) return {};
  if (entry.value < 1 || entry.value > max_numbers) return {};
  return static_cast<slong>(entry.value);
}

void add_layout(std::vector<Layout>& layouts, Layout layout) {
  if (layout.tables.empty() || layout.tables.size() > max_tables) return;
  // Nobody stacks many rules of one or two nodes, and any number is the node of some such rule.
  const auto is_tiny = [](const NumberTable& table) {
    return table.rows() <= 2 && table.declared.empty() && !table.stated_size;
  };
  const auto tiny = to_size(std::count_if(layout.tables.begin(), layout.tables.end(), is_tiny));
  if (tiny > 3 && 2 * tiny > layout.tables.size()) return;
  const auto same_series = [](const Series& a, const Series& b) { return a.picks == b.picks; };
  const auto same_table = [&](const NumberTable& a, const NumberTable& b) {
    return std::equal(a.columns.begin(), a.columns.end(), b.columns.begin(), b.columns.end(),
                      same_series);
  };
  for (const Layout& other : layouts) {
    if (std::equal(other.tables.begin(), other.tables.end(), layout.tables.begin(),
                   layout.tables.end(), same_table)) {
      return;
    }
  }
  layouts.push_back(std::move(layout));
}

}  // namespace quadcert::detail::checking
