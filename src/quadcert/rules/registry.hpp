// From a rule's description to the rule.
#pragma once

#include "quadcert/rules/family.hpp"

namespace quadcert::detail {

struct RuleDescription {
  std::string family;
  slong n = 0;
  /// The family's own options, and "interval" ("A,B") for a rule on a finite interval.
  OptionList options = {};
};

struct DescribedRule {
  const Family* family = nullptr;
  OptionList parameters;                ///< the family's options, defaults included
  std::optional<std::string> interval;  ///< as typed
  RulePtr rule;                         ///< already mapped to the interval
};

const std::vector<Family>& all_families();

/// Ignores case and a "gauss-" prefix. Throws InputError, with a suggestion, for an unknown name.
const Family& find_family(std::string_view name);

/// Every family's options, each name once, and "interval".
std::vector<FamilyOption> all_rule_options();

/// Whether the option is one of the family's own.
bool takes_option(const Family& family, std::string_view name);

/// Throws InputError for a size or an option that the family does not take.
DescribedRule describe_rule(const RuleDescription& description);

inline RulePtr make_rule(const RuleDescription& description) {
  return describe_rule(description).rule;
}

}  // namespace quadcert::detail
