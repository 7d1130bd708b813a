#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace quadcert::detail::scan {

/// A lexical syntax. `c` serves every language with C's comments and strings.
enum class Language : std::uint8_t { c, fortran, fortran_fixed, python, julia, matlab, rust };

/// In the order of the enumerators.
const std::vector<std::string>& language_names();

/// By the extension of a file's name. A name without one counts as C, as C++'s own headers do.
std::optional<Language> language_of(std::string_view path);

}  // namespace quadcert::detail::scan
