#include "cli/command.hpp"

namespace quadcert::cli {

Command scan_command() { return {}; }

}  // namespace quadcert::cli
