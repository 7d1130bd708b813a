#pragma once

#include <string>

namespace quadcert::detail {

/// A text file's bytes as valid UTF-8 with "\n" line ends and no byte-order mark.
///
/// It reads UTF-8, UTF-16 and UTF-32 with a mark, and UTF-16 without one if that starts as mostly
/// ASCII. A byte that is not UTF-8 is read as Windows-1252, and a broken UTF-16 or UTF-32 unit
/// becomes U+FFFD, so nothing is refused. NULs are kept: one in the result marks a binary file.
std::string decode_text(std::string bytes);

}  // namespace quadcert::detail
