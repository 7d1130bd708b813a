#pragma once

#include <string>
#include <string_view>

namespace quadcert::detail {

/// The text as XML or HTML character data, or as an attribute value in either kind of quotes.
/// What XML cannot hold (control characters, invalid UTF-8) becomes U+FFFD.
std::string escape_markup(std::string_view text);

}  // namespace quadcert::detail
