#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace quadcert::detail {

inline bool is_utf8_continuation(char byte) { return static_cast<unsigned char>(byte) >> 6 == 2; }

inline std::size_t count_characters(std::string_view text) {
  std::size_t count = 0;
  for (const char byte : text) count += is_utf8_continuation(byte) ? 0U : 1U;
  return count;
}

/// The length of the well-formed UTF-8 sequence that `bytes` starts with, or 0.
inline std::size_t utf8_sequence_length(std::string_view bytes) {
  const char32_t lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : bytes.substr(1, length - 1)) {
    if (!is_utf8_continuation(byte)) return 0;
    code = (code << 6) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least = {0, 0, 0x80, 0x800, 0x10000};
  return code < least[length] || code > 0x10FFFF || code >> 11 == 0xD800 >> 11 ? 0 : length;
}

}  // namespace quadcert::detail
