#include "cli/command.hpp"

namespace quadcert::cli {

Command rule_command() { return {}; }

}  // namespace quadcert::cli
