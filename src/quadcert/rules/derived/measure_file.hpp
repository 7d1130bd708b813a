// The files of --moments and --recurrence; docs/families.md has their format. Both readers throw
// InputError, naming the line, for text that is malformed or too short for n nodes.
#pragma once

#include "quadcert/rules/derived/measure.hpp"

namespace quadcert::detail {

struct MeasureFile {
  std::string label;  ///< for messages
  std::string text;   ///< as decode_text() gives it
};

/// A pipe can be read only once, so its text is kept for the next rule that names it.
MeasureFile load_measure_file(const std::string& path);

/// m_0 … m_(2n-1).
std::vector<PlacedConstant> read_moments(const MeasureFile& file, slong n);

/// a_0, b_0, … a_(n-1), b_(n-1).
std::vector<PlacedConstant> read_recurrence(const MeasureFile& file, slong n);

}  // namespace quadcert::detail
