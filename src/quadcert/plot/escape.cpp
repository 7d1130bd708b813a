#include "quadcert/plot/escape.hpp"

#include "quadcert/numeric/text/utf8.hpp"

namespace quadcert::detail {
namespace {

/// The length of the UTF-8 sequence that starts the text, or 0 if it is no character of XML.
std::size_t xml_character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const bool control = lead < ' ' && lead != '\t' && lead != '\n' && lead != '\r';
  const bool noncharacter = text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF");
  return control || noncharacter ? 0 : utf8_sequence_length(text);
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = xml_character_length(text);
    switch (text[0]) {
        // clang-format off
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      case '\'': result += "&#39;"; break;
      default: result += length == 0 ? "\uFFFD" : text.substr(0, length);
        // clang-format on
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

}  // namespace quadcert::detail
