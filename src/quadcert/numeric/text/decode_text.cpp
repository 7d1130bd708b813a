#include "quadcert/numeric/text/decode_text.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "quadcert/numeric/text/utf8.hpp"

namespace quadcert::detail {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

struct WideEncoding {
  std::size_t unit_bytes;
  bool big_endian;
};

char32_t byte_value(std::string_view bytes, std::size_t at) {
  return static_cast<unsigned char>(bytes[at]);
}

void append_code_point(std::string& text, char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = replacement_character;
  constexpr std::array<char32_t, 4> lead = {0, 0xC0, 0xE0, 0xF0};
  std::size_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(lead[more] | (code >> (6 * more)));
  while (more-- > 0) text += static_cast<char>(0x80 | ((code >> (6 * more)) & 0x3F));
}

std::optional<WideEncoding> detect_wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 256);
  for (const bool big_endian : {false, true}) {
    std::size_t ascii = 0;
    for (std::size_t unit = 0; unit < units; ++unit) {
      const char32_t high = byte_value(bytes, 2 * unit + (big_endian ? 0 : 1));
      const char32_t low = byte_value(bytes, 2 * unit + (big_endian ? 1 : 0));
      if (high == 0 && low >= '\t' && low < 0x7F) ++ascii;
    }
    if (2 * ascii > units) return WideEncoding{2, big_endian};
  }
  return {};
}

std::string decode_wide(std::string_view bytes, WideEncoding encoding) {
  const std::size_t width = encoding.unit_bytes;
  const std::size_t units = bytes.size() / width;
  const auto unit = [&](std::size_t index) {
    char32_t value = 0;
    for (std::size_t k = 0; k < width; ++k) {
      const std::size_t offset = encoding.big_endian ? k : width - 1 - k;
      value = (value << 8) | byte_value(bytes, index * width + offset);
    }
    return value;
  };
  std::string text;
  for (std::size_t index = 0; index < units; ++index) {
    char32_t code = unit(index);
    const bool starts_pair = width == 2 && code >> 10 == 0xD800 >> 10 && index + 1 < units;
    if (starts_pair && unit(index + 1) >> 10 == 0xDC00 >> 10) {
      code = 0x10000 + ((code & 0x3FF) << 10) + (unit(++index) & 0x3FF);
    }
    append_code_point(text, code);
  }
  if (bytes.size() % width != 0) append_code_point(text, replacement_character);
  return text;
}

std::string decode_narrow(std::string_view bytes) {
  // Windows-1252 differs from Latin-1 in 0x80 … 0x9F alone.
  constexpr std::u32string_view windows =
      U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(windows.size() == 32);
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::size_t length = utf8_sequence_length(bytes);
    if (length == 0) {
      const char32_t byte = byte_value(bytes, 0);
      append_code_point(text, byte < 0xA0 ? windows[byte - 0x80] : byte);
    } else {
      text.append(bytes.substr(0, length));
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string bytes) {
  std::string text = std::move(bytes);
  if (const auto encoding = detect_wide_encoding(text)) {
    text = decode_wide(text, *encoding);
  } else if (std::any_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; })) {
    text = decode_narrow(text);
  }
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  unify_line_ends(text);
  return text;
}

}  // namespace quadcert::detail
