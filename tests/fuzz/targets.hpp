// What the fuzzer runs. Each target says whether its reader accepted the input. Any other outcome
// than acceptance or the reader's own error is a fault.
#pragma once

#include <stdexcept>
#include <string>

namespace quadcert::fuzz {

/// The readers of `check`.
bool table(const std::string& input);
/// All of `check`.
bool check(const std::string& input);
/// The lexer of `scan` in every language, and then all of `scan` in the language that the first
/// byte selects.
bool scan(const std::string& input);
bool expression(const std::string& input);
bool claims(const std::string& input);
/// The moments and the recurrence coefficients of `custom`.
bool measure(const std::string& input);
bool recheck(const std::string& input);

inline void require(bool condition, const char* what) {
  if (!condition) throw std::logic_error(what);
}

}  // namespace quadcert::fuzz
