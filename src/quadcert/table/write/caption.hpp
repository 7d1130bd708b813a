#pragma once

#include "quadcert/table/write.hpp"

namespace quadcert::detail {

/// What the table is, what is guaranteed, and the command. The first two lines hold no text of the
/// user's, since Python reads an encoding from them.
std::vector<std::string> caption_lines(const Table& table, const WriteOptions& options);

/// A shell command that writes the same bytes. It leaves out --threads and -o.
std::string table_command(const Table& table, const WriteOptions& options);

}  // namespace quadcert::detail
