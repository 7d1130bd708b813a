#include "cli/command.hpp"

namespace quadcert::cli {

Command verify_command() { return {}; }

}  // namespace quadcert::cli
