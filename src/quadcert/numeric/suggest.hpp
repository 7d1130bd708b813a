#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace quadcert::detail {

/// "; did you mean 'x'?" for the name that `word` most likely misspells, or "" if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& names);

std::string lowercase(std::string_view text);

}  // namespace quadcert::detail
