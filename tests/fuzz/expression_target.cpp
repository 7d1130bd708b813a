#include "fuzz/targets.hpp"
#include "quadcert/errors.hpp"
#include "quadcert/expr/expression.hpp"

namespace quadcert::fuzz {

bool expression(const std::string& input) {
  try {
    const auto parsed = detail::Expression::parse(input, "the input");
    const detail::Real x(0.375, 64);
    require(acb_overlaps(parsed.evaluate(x, 64), parsed.evaluate(x, 128)) != 0,
            "two precisions contradict each other");
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace quadcert::fuzz
