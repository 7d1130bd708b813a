// The types that the library's functions share.
#pragma once

#include <map>
#include <string>

#include "quadcert/errors.hpp"

#define QUADCERT_EXPORT __attribute__((visibility("default")))

namespace quadcert {

/// Options as on the command line, without the dashes: {{"alpha", "-1/2"}, {"interval", "0,1"}}.
/// A number is an exact constant expression, so "0.1" is 1/10. An unknown name is an InputError.
/// Every function takes "threads", which here defaults to 1.
using Options = std::map<std::string, std::string>;

/// Two exact decimals. The true value is proved to lie in [mid - rad, mid + rad].
struct DecimalBall {
  std::string mid;
  std::string rad;
};

}  // namespace quadcert
