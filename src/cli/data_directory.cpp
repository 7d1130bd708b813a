#include "cli/data_directory.hpp"

#include <filesystem>
#include <fstream>

#include "cli/build_settings.hpp"
#include "quadcert/errors.hpp"

namespace quadcert::cli {
namespace {

std::filesystem::path data_directory() {
  std::error_code failure;
  const auto program = std::filesystem::read_symlink("/proc/self/exe", failure);
  if (failure) return installed_data_directory;

  // The build leaves this note beside the program, and it is not installed.
  std::ifstream note(program.parent_path() / "quadcert-data-directory");
  if (std::string source; std::getline(note, source)) return source;

  return program.parent_path() / std::filesystem::path(installed_data_directory)
                                     .lexically_relative(installed_program_directory);
}

}  // namespace

std::string data_file(const std::string& name) {
  const std::filesystem::path path = (data_directory() / name).lexically_normal();
  if (std::error_code failure; !std::filesystem::exists(path, failure)) {
    throw InputError("the installation is incomplete: " + path.string() + " is missing");
  }
  return path.string();
}

}  // namespace quadcert::cli
