#include "cli/command.hpp"

namespace quadcert::cli {

Command check_command() { return {}; }

}  // namespace quadcert::cli
