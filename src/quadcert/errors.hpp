#pragma once

#include <stdexcept>

namespace quadcert {

/// The base of every exception that quadcert throws on purpose.
class __attribute__((visibility("default"))) Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The request is malformed, meaningless or past a stated limit. The program exits with 2.
class __attribute__((visibility("default"))) InputError : public Error {
 public:
  using Error::Error;
};

/// The request is valid, but no proof was found within the limits. The program exits with 3.
class __attribute__((visibility("default"))) UndecidedError : public Error {
 public:
  using Error::Error;
};

}  // namespace quadcert
