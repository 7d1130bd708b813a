#include "quadcert/rules/family.hpp"

namespace quadcert::detail {

std::vector<Family> gauss_families() { return {}; }

}  // namespace quadcert::detail
