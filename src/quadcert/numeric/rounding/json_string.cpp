#include "quadcert/numeric/rounding/json_string.hpp"

#include "quadcert/numeric/text/utf8.hpp"

namespace quadcert::detail {

std::string json_string(std::string_view text) {
  constexpr std::string_view special = "\"\\\n\r\t";
  constexpr std::string_view escapes = "\"\\nrt";
  constexpr std::string_view hex = "0123456789abcdef";
  std::string out = "\"";
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text[0]);
    const std::size_t length = utf8_sequence_length(text);
    if (const std::size_t at = special.find(text[0]); at != std::string_view::npos) {
      out += {'\\', escapes[at]};
    } else if (byte < 0x20) {
      out += {'\\', 'u', '0', '0', hex[byte / 16], hex[byte % 16]};
    } else {
      out += length == 0 ? "\\ufffd" : text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return out + '"';
}

}  // namespace quadcert::detail
