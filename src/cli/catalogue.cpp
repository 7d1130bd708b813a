#include "cli/catalogue.hpp"

#include <set>
#include <utility>

namespace quadcert::cli {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  for (const auto describe : {rule_command, integrate_command, error_command, verify_command,
                              check_command, scan_command, recheck_command}) {
    Command command = describe();
    command.options.push_back(
        {"output", "FILE", "write to FILE, which is replaced only by a complete result"});
    command.options.push_back({"threads", "T", "use T threads (default: the cores available)"});
    // A command's own wording of an option comes first, and wins over the shared one.
    std::set<std::string> seen;
    for (Option& option : std::exchange(command.options, {})) {
      if (seen.insert(option.name).second) command.options.push_back(std::move(option));
    }
    commands.push_back(std::move(command));
  }
  return commands;
}

std::string synopsis(const Command& command) {
  std::string text = "quadcert " + command.name + " [OPTION...]";
  for (const Positional& positional : command.positionals) {
    const std::string word = positional.name + (positional.repeated ? "..." : "");
    text += positional.required ? " " + word : " [" + word + "]";
  }
  return text;
}

bool names_a_file(const std::string& name) { return name.ends_with("FILE") || name == "PATH"; }

std::vector<std::string> exit_status_meanings() {
  return {"success", "a check found a fault", "bad usage or input, or a failed write",
          "could not be certified within the limits"};
}

}  // namespace quadcert::cli
