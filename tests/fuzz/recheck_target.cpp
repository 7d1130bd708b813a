#include "fuzz/targets.hpp"
#include "recheck/recheck.hpp"

namespace quadcert::fuzz {

bool recheck(const std::string& input) {
  try {
    quadcert::recheck::recheck_table(input, [](double) {});
    return true;
  } catch (const quadcert::recheck::Malformed&) {
    return false;
  } catch (const quadcert::recheck::NotCovered&) {
    return false;
  }
}

}  // namespace quadcert::fuzz
