#include "quadcert/numeric/text/decode_text.hpp"

#include <boost/test/unit_test.hpp>
#include <string>

using namespace quadcert::detail;
using namespace std::string_literals;

BOOST_AUTO_TEST_SUITE(text_decoding)

template <class Unit>
std::string serialise(const std::basic_string<Unit>& text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t k = 0; k < sizeof(Unit); ++k) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - k : k)));
    }
  }
  return bytes;
}

BOOST_AUTO_TEST_CASE(every_unicode_encoding_gives_the_same_text) {
  const std::string expected = "# é 𝜋\n−0.5 1\n";
  BOOST_TEST(decode_text(expected) == expected);
  BOOST_TEST(decode_text("\uFEFF" + expected) == expected);
  for (const bool big : {false, true}) {
    BOOST_TEST(decode_text(serialise(u"\uFEFF# é 𝜋\r\n−0.5 1\r\n"s, big)) == expected);
    BOOST_TEST(decode_text(serialise(u"# é 𝜋\n−0.5 1\n"s, big)) == expected);
    BOOST_TEST(decode_text(serialise(U"\uFEFF# é 𝜋\n−0.5 1\n"s, big)) == expected);
  }
}

BOOST_AUTO_TEST_CASE(line_ends_become_newlines) {
  BOOST_TEST(decode_text("a\r\nb\rc\n\r\nd\r\x1A") == "a\nb\nc\n\nd\n");
  BOOST_TEST(decode_text("").empty());
}

BOOST_AUTO_TEST_CASE(bytes_that_are_not_utf8_are_windows_1252) {
  BOOST_TEST(decode_text("caf\xE9 \x96 \x80 \x9F\xA0") == "café – € Ÿ\u00A0");
  BOOST_TEST(decode_text("\xED\xA0\x80 \xE0\x80\x80 \xE2") == "í\u00A0€ à€€ â");
}

BOOST_AUTO_TEST_CASE(broken_units_are_marked_and_binary_data_keeps_its_nuls) {
  BOOST_TEST(decode_text("\xFF\xFE\x00\xD8x\0y"s) == "\uFFFDx\uFFFD");
  BOOST_TEST(decode_text("\1\0\0\0\2\0\0\0"s) == "\1\0\0\0\2\0\0\0"s);
}

BOOST_AUTO_TEST_SUITE_END()
