// Cutting a text into lines of fields that may be whole expressions, blanks and commas included.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace quadcert::detail {

struct FieldLine {
  std::string place;  ///< "LABEL, line 3"
  std::vector<std::string> fields;
};

/// The lines that hold more than a comment; at most `most` of them.
std::vector<FieldLine> field_lines(std::string_view text, std::string_view label, std::size_t most);

}  // namespace quadcert::detail
