#pragma once

#include <cstddef>
#include <string>

namespace quadcert::cli {

/// The bytes of a file, or of stdin for "-". Throws InputError, naming the file and the cause, if
/// it cannot be read or is longer than `max_bytes`.
std::string read_input(const std::string& path, std::size_t max_bytes);

}  // namespace quadcert::cli
