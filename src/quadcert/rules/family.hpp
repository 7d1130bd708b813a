// How a family describes itself to the registry.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

/// Options by name, without dashes, and their values as typed: {"alpha", "1/4"}.
using OptionList = std::vector<std::pair<std::string, std::string>>;

/// The options given to a family. It records what the family reads, defaults included, and that
/// record is the "parameters" of the table.
class FamilyOptions {
 public:
  explicit FamilyOptions(OptionList given) : given_(std::move(given)) {}

  bool has(std::string_view name) const;
  std::string text(std::string_view name, std::string_view fallback);
  /// One of `choices`, whose first is the default.
  std::string choice(std::string_view name, const std::vector<std::string>& choices);
  Constant constant(std::string_view name, std::string_view fallback);
  /// As constant(), but an InputError unless the value exceeds `bound`.
  Constant constant_above(std::string_view name, std::string_view fallback, const Constant& bound);

  const OptionList& used() const { return used_; }

 private:
  OptionList given_;
  OptionList used_;
};

struct FamilyOption {
  std::string name;
  std::string value_name;  ///< for help: "A", "left|right", "FILE"
  std::string help;
};

struct Family {
  std::string name;
  std::string title;     ///< "Gauss-Jacobi"
  std::string integral;  ///< "(1-x)^alpha (1+x)^beta on [-1,1]"
  std::vector<FamilyOption> options = {};
  slong min_size = 1;
  slong max_size = 100'000'000;
  /// Checks the options, throwing InputError, and returns at once: enclose() does the work.
  std::function<RulePtr(slong n, FamilyOptions& options)> make;
};

// Each folder lists its families in its families.cpp.
std::vector<Family> gauss_families();
std::vector<Family> elementary_families();
std::vector<Family> derived_families();
std::vector<Family> prolate_families();

}  // namespace quadcert::detail
