#pragma once

#include <cfenv>
#include <optional>
#include <string>

#include "quadcert/rules/family.hpp"
#include "quadcert/types.hpp"

namespace quadcert::detail {

/// While it lives, the thread rounds to nearest, keeps subnormals and traps nothing, as the error
/// bounds assume. A caller may have changed all that: linking with -ffast-math is enough.
class DefaultArithmetic {
 public:
  DefaultArithmetic();
  DefaultArithmetic(const DefaultArithmetic&) = delete;
  DefaultArithmetic& operator=(const DefaultArithmetic&) = delete;
  ~DefaultArithmetic();

 private:
  std::fenv_t environment_{};
  mpfr_exp_t least_exponent_ = mpfr_get_emin();
  mpfr_exp_t greatest_exponent_ = mpfr_get_emax();
  mpfr_flags_t flags_ = mpfr_flags_save();
};

/// What every function of the installed interface sets up first.
class ApiCall {
 public:
  explicit ApiCall(Options options);

  int threads() const { return threads_; }
  /// Reads an option, and leaves it out of rest().
  std::optional<std::string> take(const std::string& name);
  OptionList rest() const { return {options_.begin(), options_.end()}; }

 private:
  DefaultArithmetic arithmetic_;
  Options options_;
  int threads_ = 1;
};

}  // namespace quadcert::detail
