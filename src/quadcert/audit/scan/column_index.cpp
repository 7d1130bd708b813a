#include "quadcert/audit/scan/column_index.hpp"

#include <numeric>

namespace quadcert::detail::scan {

ColumnIndex::ColumnIndex(std::vector<const KnownColumn*> columns)
    : columns_(std::move(columns)), fine_(make_table(16, false)), coarse_(make_table(11, true)) {}

ColumnIndex::Table ColumnIndex::make_table(int kept_bits, bool short_literals) const {
  const auto for_each_item = [&](const auto& visit) {
    for (std::uint32_t id = 0; id < columns_.size(); ++id) {
      const KnownColumn& column = *columns_[id];
      if (short_literals && !(column.rule().common && column.rows() <= 16)) continue;
      for (int entry = 0; entry < column.size(); ++entry) {
        if (!column.is_trivial(entry)) visit(Item{column.value(entry), id, entry});
      }
    }
  };
  std::size_t count = 0;
  for (const KnownColumn* column : columns_) count += static_cast<std::size_t>(column->size());

  Table table;
  table.dropped_bits = 52 - kept_bits;
  table.mask = std::bit_ceil(std::clamp<std::size_t>(count, 64, std::size_t{8} << kept_bits)) - 1;
  table.starts.resize(table.mask + 2);
  const auto start = [&](const Item& item) -> std::uint32_t& {
    return table.starts[table.cell(item.value) & table.mask];
  };
  for_each_item([&](const Item& item) { ++start(item); });
  std::partial_sum(table.starts.begin(), table.starts.end(), table.starts.begin());
  table.items.resize(table.starts.back());
  for_each_item([&](const Item& item) { table.items[--start(item)] = item; });
  return table;
}

}  // namespace quadcert::detail::scan
