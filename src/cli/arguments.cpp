#include <fmt/format.h>

#include "cli/command.hpp"
#include "quadcert/errors.hpp"
#include "quadcert/expr/parse_constant.hpp"
#include "quadcert/numeric/parallel.hpp"
#include "quadcert/rules/registry.hpp"

namespace quadcert::cli {

bool Arguments::has(const std::string& name) const { return options.contains(name); }

std::optional<std::string> Arguments::text(const std::string& name) const {
  const auto found = options.find(name);
  if (found == options.end()) return {};
  return found->second;
}

std::optional<slong> Arguments::integer(const std::string& name, slong least, slong most) const {
  if (!has(name)) return {};
  return parse_integer(options.at(name), "--" + name, least, most);
}

std::string Arguments::choice(const std::string& name,
                              const std::vector<std::string>& choices) const {
  return detail::FamilyOptions({options.begin(), options.end()}).choice(name, choices);
}

int Arguments::threads() const {
  constexpr slong most_threads = 1024;
  const auto given = integer("threads", 1, most_threads);
  return given ? static_cast<int>(*given) : detail::available_threads();
}

detail::OptionList Arguments::rule_options() const {
  detail::OptionList given;
  for (const Option& option : cli::rule_options()) {
    if (has(option.name)) given.emplace_back(option.name, options.at(option.name));
  }
  return given;
}

slong parse_integer(const std::string& text, const std::string& place, slong least, slong most) {
  const auto value = detail::parse_constant(text, place).rational();
  if (!value || !fmpz_is_one(fmpq_denref(*value))) {
    throw InputError(fmt::format("{} must be an integer, not '{}'", place, text));
  }
  const fmpz* integer = fmpq_numref(*value);
  if (fmpz_cmp_si(integer, least) < 0) {
    throw InputError(fmt::format("{} is {}, but it must be at least {}", place, text, least));
  }
  if (fmpz_cmp_si(integer, most) > 0) {
    throw InputError(fmt::format("{} is {}, past the limit of {}", place, text, most));
  }
  return fmpz_get_si(integer);
}

std::vector<Option> rule_options() {
  std::vector<Option> options;
  for (const detail::FamilyOption& option : detail::all_rule_options()) {
    options.push_back({option.name, option.value_name, option.help});
  }
  return options;
}

}  // namespace quadcert::cli
