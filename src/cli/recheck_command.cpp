#include "cli/command.hpp"

namespace quadcert::cli {

Command recheck_command() { return {}; }

}  // namespace quadcert::cli
