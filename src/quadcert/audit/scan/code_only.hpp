#pragma once

#include <string>
#include <string_view>

#include "quadcert/audit/scan/language.hpp"

namespace quadcert::detail::scan {

/// The text with blanks in place of all that is not code: comments, strings, continuation marks
/// and Fortran's label and sequence fields. Every byte keeps its offset. A string that holds
/// nothing but numbers is kept, since that is how multiprecision constants are written.
std::string code_only(std::string_view text, Language language);

}  // namespace quadcert::detail::scan
