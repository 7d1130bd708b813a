#include "quadcert/expr/parse_constant.hpp"

#include <string>

#include "quadcert/errors.hpp"

namespace quadcert::detail {

Constant parse_constant(std::string_view text, std::string_view place, const Bindings& bindings) {
  const Expression expression = Expression::parse(text, place, bindings);
  const auto refuse = [&](const char* requirement, const char* problem) {
    const std::string shown = std::string(text.substr(0, 60)) + (text.size() > 60 ? "..." : "");
    return InputError(std::string(place) + " must be " + requirement + ", but '" + shown + "' " +
                      problem);
  };
  if (expression.depends_on_x()) throw refuse("a constant", "depends on x");
  const std::optional<Constant> value = expression.constant();
  if (!value) throw refuse("real", "involves complex numbers");
  if (!value->rational() && !arb_is_finite(value->enclose(32))) {
    throw refuse("finite", "is too large to enclose");
  }
  return *value;
}

}  // namespace quadcert::detail
