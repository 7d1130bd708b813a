// Decides which runs are tables, by how unlikely each is to be an accident.
#pragma once

#include <vector>

#include "quadcert/audit/scan/runs.hpp"

namespace quadcert::detail::scan {

struct Identification {
  static constexpr int no_table = -1;

  std::vector<Run> tables;  ///< the most convincing first
  std::vector<int> owners;  ///< for each literal, its position in `tables`
};

Identification identify_tables(const Source& source, std::vector<Run> runs);

}  // namespace quadcert::detail::scan
