#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>

namespace quadcert::cli {

/// Gives `write` a stream to the file, or to stdout if there is no path or it is "-". A file is
/// replaced only when `write` has returned and every byte is stored. A failed write throws.
void write_output(const std::optional<std::string>& path,
                  const std::function<void(std::ostream&)>& write);

/// Throws InputError if the file could not be written, so that long work is not done in vain.
void check_writable(const std::optional<std::string>& path);

/// One "warning:" line on stderr.
void warn(const std::string& message);

}  // namespace quadcert::cli
