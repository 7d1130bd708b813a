#include "cli/input.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "cli/descriptor.hpp"
#include "quadcert/errors.hpp"

namespace quadcert::cli {

std::string read_input(const std::string& path, std::size_t max_bytes) {
  const std::string name = path == "-" ? "standard input" : "'" + path + "'";
  const auto unreadable = [&] {
    return InputError(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
  };
  const auto too_long = [&] {
    return InputError(fmt::format("{} is longer than the limit of {} bytes", name, max_bytes));
  };

  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY));
  struct stat status {};
  if (!file.is_open() || fstat(file.number(), &status) != 0) throw unreadable();
  std::string bytes;
  if (S_ISREG(status.st_mode)) {
    const auto size = static_cast<std::size_t>(status.st_size);
    if (size > max_bytes) throw too_long();
    bytes.reserve(size);
  }
  std::array<char, 1 << 16> block;
  for (;;) {
    const ssize_t count = read(file.number(), block.data(), block.size());
    if (count == 0) return bytes;
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw unreadable();
    if (static_cast<std::size_t>(count) > max_bytes - bytes.size()) throw too_long();
    bytes.append(block.data(), static_cast<std::size_t>(count));
  }
}

}  // namespace quadcert::cli
