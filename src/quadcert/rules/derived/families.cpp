#include "quadcert/rules/family.hpp"

namespace quadcert::detail {

std::vector<Family> derived_families() { return {}; }

}  // namespace quadcert::detail
