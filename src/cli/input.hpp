#pragma once

#include "quadcert/numeric/text/read_file.hpp"

namespace quadcert::cli {

inline std::string read_input(const std::string& path, std::size_t max_bytes) {
  return detail::read_file(path, max_bytes);
}

}  // namespace quadcert::cli
