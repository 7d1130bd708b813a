#include <sstream>

#include "fuzz/targets.hpp"
#include "quadcert/audit/check/check.hpp"
#include "quadcert/errors.hpp"

namespace quadcert::fuzz {

bool table(const std::string& input) {
  try {
    // A form feed parts a file of nodes from a file of weights.
    const std::size_t cut = input.find('\f');
    if (cut == std::string::npos || input.find("NUMPY") == 1) {
      detail::read_tables({"input", input});
    } else {
      detail::read_tables({"nodes", input.substr(0, cut)}, {"weights", input.substr(cut + 1)});
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}

bool check(const std::string& input) {
  try {
    const detail::CheckReport report = detail::check_tables(detail::read_tables({"input", input}));
    std::ostringstream out;
    detail::write_check_text(out, report);
    detail::write_check_json(out, report);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace quadcert::fuzz
