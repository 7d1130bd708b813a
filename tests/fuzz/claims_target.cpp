#include "claims/claims_file.hpp"
#include "fuzz/targets.hpp"

namespace quadcert::fuzz {

bool claims(const std::string& input) {
  try {
    detail::claims::read_claims(input, "input");
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace quadcert::fuzz
