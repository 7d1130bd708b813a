#include "cli/command.hpp"

namespace quadcert::cli {

Command integrate_command() { return {}; }

}  // namespace quadcert::cli
