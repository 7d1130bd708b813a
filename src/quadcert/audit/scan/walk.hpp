#pragma once

#include <string>
#include <vector>

namespace quadcert::detail::scan {

struct ListedFile {
  std::string path;
  bool named = false;  ///< by the user, rather than found in a directory
};

struct Listing {
  std::vector<ListedFile> files;
  std::vector<std::string> problems;  ///< directories that could not be read
};

/// The named files, and the source files under the named directories, each once and in a fixed
/// order. Within a directory it passes over links to directories, hidden directories and whatever
/// matches one of the shell patterns. "-" is kept as it is. Throws InputError if a path does not
/// exist.
Listing list_sources(const std::vector<std::string>& paths,
                     const std::vector<std::string>& excluded_patterns = {});

}  // namespace quadcert::detail::scan
