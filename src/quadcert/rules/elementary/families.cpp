#include "quadcert/rules/family.hpp"

namespace quadcert::detail {

std::vector<Family> elementary_families() { return {}; }

}  // namespace quadcert::detail
