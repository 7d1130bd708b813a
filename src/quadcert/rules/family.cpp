#include "quadcert/rules/family.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "quadcert/errors.hpp"
#include "quadcert/expr/parse_constant.hpp"
#include "quadcert/numeric/suggest.hpp"

namespace quadcert::detail {

bool FamilyOptions::has(std::string_view name) const {
  return std::any_of(given_.begin(), given_.end(),
                     [&](const auto& option) { return option.first == name; });
}

std::string FamilyOptions::text(std::string_view name, std::string_view fallback) {
  std::string value(fallback);
  for (const auto& option : given_) {
    if (option.first == name) value = option.second;
  }
  used_.emplace_back(name, value);
  return value;
}

std::string FamilyOptions::choice(std::string_view name, const std::vector<std::string>& choices) {
  const std::string typed = text(name, choices.front());
  std::string value = lowercase(typed);
  if (std::find(choices.begin(), choices.end(), value) == choices.end()) {
    throw InputError(fmt::format("--{} must be one of {}, not '{}'{}", name,
                                 fmt::join(choices, ", "), typed, suggestion(typed, choices)));
  }
  used_.back().second = value;
  return value;
}

Constant FamilyOptions::constant(std::string_view name, std::string_view fallback) {
  return parse_constant(text(name, fallback), fmt::format("--{}", name));
}

Constant FamilyOptions::constant_above(std::string_view name, std::string_view fallback,
                                       const Constant& bound) {
  Constant value = constant(name, fallback);
  if ((value - bound).sign() <= 0) {
    throw InputError(fmt::format("--{} must be greater than {}, but it is {}", name, bound.text(),
                                 used_.back().second));
  }
  return value;
}

}  // namespace quadcert::detail
