// From the formulas and quantities of a claims file to numbers.
#pragma once

#include <string>
#include <vector>

#include "claims/claims_file.hpp"
#include "claims/workshop.hpp"
#include "quadcert/expr/expression.hpp"

namespace quadcert::detail::claims {

inline constexpr std::size_t max_sweep_cases = 100'000;
inline constexpr int max_definition_depth = 40;

/// Works at one precision. A result is exact, or else only enclosed; its methods throw
/// NeedsPrecision if that is not enough to go on, and ClaimsError for a fault in the file.
class ClaimEvaluator {
 public:
  ClaimEvaluator(const ClaimsFile& file, Workshop& workshop, slong prec)
      : file_(file), workshop_(workshop), prec_(prec) {}

  slong prec() const { return prec_; }
  Constant formula(const Field& field, const std::string& key, const Bindings& variables) const;
  Constant quantity(const Quantity& quantity, const Bindings& variables) const;
  /// Every combination of the sweeps' values, each appended to `variables`.
  std::vector<Bindings> cases(const std::vector<Sweep>& sweeps, const Bindings& variables) const;

 private:
  using Replacer = std::function<std::string(const std::string& name, const Constant& value)>;

  Constant single(const Quantity& quantity, const Bindings& variables) const;
  Constant call(const Definition& definition, const std::vector<std::string>& arguments, int line,
                const Bindings& variables) const;
  std::string replace_names(const Field& field, const Bindings& variables,
                            const Replacer& replacement) const;
  std::vector<Constant> sweep_values(const Sweep& sweep, const Bindings& variables) const;

  const ClaimsFile& file_;
  Workshop& workshop_;
  slong prec_;
  int depth_ = 0;
};

/// The sum, least or greatest of at least one value.
Constant reduce_values(Reduction reduction, const std::vector<Constant>& values, slong prec);

/// "n = 30, k = 2"
std::string variables_text(const Bindings& variables);

}  // namespace quadcert::detail::claims
