#include "cli/command.hpp"

namespace quadcert::cli {

Command error_command() { return {}; }

}  // namespace quadcert::cli
