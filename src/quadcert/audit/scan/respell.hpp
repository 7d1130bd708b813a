// Writes the right literal in the style of the wrong one.
#pragma once

#include <string>

#include "quadcert/audit/scan/lexer.hpp"
#include "quadcert/numeric/owners.hpp"

namespace quadcert::detail::scan {

/// The literal without its sign, as written, or closed up if it runs over several lines.
std::string spelling_of(const Source& source, const Numeral& numeral);

/// A positive value, correctly rounded to the literal's last place, with the literal's exponent,
/// suffix and digit separators. A literal with next to no digits gets `usual_digits`. Throws
/// UndecidedError if the ball is too wide for that.
std::string respell(const Source& source, const Numeral& numeral, arb_srcptr value,
                    int usual_digits);

}  // namespace quadcert::detail::scan
