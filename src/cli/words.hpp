#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace quadcert::cli {

struct SortedWords {
  std::vector<std::string> options;  ///< "--name", and then its value if it takes one
  std::vector<std::string> positionals;
};

/// Tells options from the rest, which an option parser cannot do alone: -x^2 and -1,1 are values.
/// Throws InputError for an option that is unknown, or that lacks a value or should have none.
SortedWords sort_words(const Command& command, const std::vector<std::string>& words);

}  // namespace quadcert::cli
