#pragma once

#include <cstddef>
#include <string>

namespace quadcert::detail {

/// "'path'", or "standard input" for "-".
std::string file_label(const std::string& path);

/// The bytes of a file, or of stdin for "-". Throws InputError, naming the file and the cause, if
/// it cannot be read or is longer than `max_bytes`.
std::string read_file(const std::string& path, std::size_t max_bytes);

}  // namespace quadcert::detail
