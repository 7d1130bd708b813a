// Runs each target on its seeds, which include every input that once made it fail.
#include <boost/test/unit_test.hpp>
#include <filesystem>

#include "fuzz/targets.hpp"
#include "quadcert/numeric/text/read_file.hpp"

BOOST_AUTO_TEST_SUITE(fuzz_seeds)

/// A seed must be accepted, unless its name starts with "bad".
void replay(const std::string& name, bool (*target)(const std::string&)) {
  int seeds = 0;
  for (const auto& entry : std::filesystem::directory_iterator("tests/fuzz/seeds/" + name)) {
    const bool good = !entry.path().filename().string().starts_with("bad");
    BOOST_TEST_CONTEXT(entry.path()) {
      BOOST_TEST(target(quadcert::detail::read_file(entry.path(), 1 << 20)) == good);
    }
    ++seeds;
  }
  BOOST_TEST(seeds >= 2);
}

BOOST_AUTO_TEST_CASE(table) { replay("table", quadcert::fuzz::table); }
BOOST_AUTO_TEST_CASE(check) { replay("check", quadcert::fuzz::check); }
BOOST_AUTO_TEST_CASE(scan) { replay("scan", quadcert::fuzz::scan); }
BOOST_AUTO_TEST_CASE(expression) { replay("expression", quadcert::fuzz::expression); }
BOOST_AUTO_TEST_CASE(claims) { replay("claims", quadcert::fuzz::claims); }
BOOST_AUTO_TEST_CASE(measure) { replay("measure", quadcert::fuzz::measure); }
BOOST_AUTO_TEST_CASE(recheck) { replay("recheck", quadcert::fuzz::recheck); }

BOOST_AUTO_TEST_SUITE_END()
