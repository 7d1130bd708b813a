// The manual page and the bash completion, made from the subcommands' own tables at build time.
#pragma once

#include <string>

namespace quadcert::cli {

std::string manual_page();
std::string bash_completion();

}  // namespace quadcert::cli
