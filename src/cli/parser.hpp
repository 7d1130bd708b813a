#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace quadcert::cli {

/// Reads the words after the subcommand's name. Throws InputError.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

std::string command_help(const Command& command);

}  // namespace quadcert::cli
