// The rule whose entries a table should hold, in the table's own convention.
#pragma once

#include <string>

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail::checking {

/// The weights in one of checked_weight_forms(). Throws InputError if the rule has no such form.
RulePtr with_checked_form(RulePtr rule, const std::string& form);

/// A rule whose "weights" are 1 - node: the other barycentric coordinate.
RulePtr complements_of(RulePtr rule);

}  // namespace quadcert::detail::checking
