#include "quadcert/rules/family.hpp"

namespace quadcert::detail {

std::vector<Family> prolate_families() { return {}; }

}  // namespace quadcert::detail
