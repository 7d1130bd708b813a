#include "recheck/recheck.hpp"

#include "recheck/numbers.hpp"
#include "recheck/truth.hpp"

namespace quadcert::recheck {
namespace {

constexpr std::size_t most_findings = 10;

bool is_kept(const StoredTable& table, Truth& truth) {
  return !table.min_weight || truth.compare(Quantity::plain, *table.min_weight) >= 0 ||
         truth.compare(Quantity::plain, -*table.min_weight) <= 0;
}

bool radius_holds(const StoredColumn& column, std::size_t place, Truth& truth) {
  if (!column.radii) return true;
  if (place >= column.radii->size()) return false;
  const std::optional<mpq_class> centre = read_literal(column.entries[place]);
  const std::optional<mpq_class> radius = read_literal((*column.radii)[place]);
  return centre && radius &&
         truth.lies_in(column.quantity, {CellEnd{*centre - *radius}, CellEnd{*centre + *radius}});
}

std::optional<std::string> fault_in_entry(const StoredColumn& column, std::size_t place,
                                          const NumberFormat& format, Truth& truth) {
  if (place >= column.entries.size()) return std::nullopt;  // check_counts reports it
  const std::string& entry = column.entries[place];
  const std::optional<Cell> cell = rounding_cell(entry, format);
  const char* problem = nullptr;
  if (!cell) {
    problem = "is not how a number of this precision is written";
  } else if (!truth.lies_in(column.quantity, *cell)) {
    problem = "is wrong";
  } else if (!radius_holds(column, place, truth)) {
    problem = "is not within its radius";
  } else {
    return std::nullopt;
  }
  return "row " + std::to_string(place + 1) + ": the " + column.name + " " + excerpt(entry) + " " +
         problem + "; the true value is about " + excerpt(truth.approximate(column.quantity));
}

void check_counts(const StoredTable& table, std::size_t rows, std::vector<std::string>& faults) {
  const auto check = [&](const std::string& key, std::size_t size) {
    if (size == rows) return;
    faults.push_back("\"" + key + "\" has " + std::to_string(size) + " entries, but should have " +
                     std::to_string(rows));
  };
  for (const StoredColumn& column : table.columns) {
    check(column.name + "s", column.entries.size());
    if (column.radii) check(column.name + "_radii", column.radii->size());
  }
}

/// Walks the rule's rows beside the table's. An undecided entry does not hide a wrong one after it.
std::vector<std::string> find_faults(const StoredTable& table,
                                     const std::function<void(double)>& progress) {
  const auto [first, last] = table.rows;
  std::vector<std::string> faults;
  std::vector<std::string> doubts;
  if (!table.min_weight) check_counts(table, last - first + 1, faults);
  Truth truth(table);
  std::vector<Run> kept;
  std::size_t place = 0;
  std::size_t row = first;
  for (; row <= last && faults.size() + doubts.size() < most_findings; ++row) {
    progress(static_cast<double>(row - first) / static_cast<double>(last - first + 1));
    truth.select(row - 1);
    try {
      if (!is_kept(table, truth)) continue;
    } catch (const NotCovered& doubt) {
      doubts.emplace_back(doubt.what());
      break;  // the later rows can no longer be matched with entries
    }
    if (kept.empty() || kept.back()[1] + 1 != row) kept.push_back({row, row});
    kept.back()[1] = row;
    for (const StoredColumn& column : table.columns) {
      try {
        if (auto fault = fault_in_entry(column, place, table.format, truth))
          faults.push_back(*fault);
      } catch (const NotCovered& doubt) {
        doubts.emplace_back(doubt.what());
      }
    }
    ++place;
  }
  if (row > last) {
    if (table.min_weight) check_counts(table, place, faults);
    if (table.kept_rows && kept != table.kept_rows) faults.emplace_back("\"kept_rows\" is wrong");
  }
  if (faults.empty() && !doubts.empty()) throw NotCovered(doubts.front());
  if (row <= last) faults.emplace_back("the later rows were not examined");
  return faults;
}

}  // namespace

Report recheck_table(const std::string& json, const std::function<void(double)>& progress) {
  // MPFR's default range ends near 10^(3·10^8), which Γ(α+1) can pass. The setting is per thread.
  mpfr_set_emin(mpfr_get_emin_min());
  mpfr_set_emax(mpfr_get_emax_max());
  const StoredTable table = read_table(json);
  return {table.subject, find_faults(table, progress)};
}

}  // namespace quadcert::recheck
