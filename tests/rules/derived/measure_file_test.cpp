#include "quadcert/rules/derived/measure_file.hpp"

#include <boost/test/unit_test.hpp>

#include "quadcert/errors.hpp"

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(measure_file)

/// The numbers for two nodes, or the message of the refusal.
std::string outcome(decltype(&read_moments) read, const std::string& text) {
  try {
    std::string numbers;
    for (const PlacedConstant& number : read({"'f'", text}, 2))
      numbers += number.value.text() + " ";
    return numbers;
  } catch (const quadcert::InputError& error) {
    return error.what();
  }
}

BOOST_AUTO_TEST_CASE(moments_are_read_in_every_layout) {
  for (const char* text :
       {"1\n-1/4\n1/9\n1/2", "# a comment\n\n 1 # mass\n−0.25\n1 / 3^2\n1 - 1/2\n\n",
        "1 -1/4 1/9 .5", "1, -1/4, 1/9, 1/2, 7", "1,\n-1/4,\n1/9,\n1/2,\n",
        "moment\n1\n-1/4\n1/9\n1/2\n99\n", "k,m_k\n0,1\n1,-1/4\n,\n2,\"1/9\"\n3,1/2\n",
        "0\t1\n1\t\t-1/4\n2\t1/9\n3\t1/2\n"}) {
    BOOST_TEST(outcome(read_moments, text) == "1 -1/4 1/9 1/2 ", text);
  }
}

BOOST_AUTO_TEST_CASE(recurrences_are_read_in_every_layout) {
  for (const char* text :
       {"0 2\n-1 1/2\n", "alpha;beta\n0;2\n-1;1/2\n", "  0   1 + 1\n1 - 2  T(1, 0.5)",
        "b,note,a\n2,x,0\n.5,y,-1", "0.0 0 2\n1e0 -1 .5", "k a_k b_k\n0 0 2\n1 -1 2^-1\n",
        "0, 2\n-1, T(1,1/2)\n5, 5\n"}) {
    BOOST_TEST(outcome(read_recurrence, text) == "0 2 -1 1/2 ", text);
  }
}

BOOST_AUTO_TEST_CASE(faults_are_named_with_their_line) {
  const auto refused = [](decltype(&read_moments) read, const std::string& text, const char* part) {
    const std::string message = outcome(read, text);
    BOOST_TEST(message.find(part) != std::string::npos, message);
  };
  refused(read_moments, "", "needs the 4 moments m_0 ... m_3, but 'f' has 0");
  refused(read_moments, "1\n2\n3\n", "'f' has 3");
  refused(read_moments, "sqr(pi)\n1\n2\n3\n4\n", "'f', line 1");
  refused(read_moments, "1\n\n1/0\n2\n3\n", "'f', line 3");
  refused(read_moments, "1\n0,25\n0,1\n0,06\n", "line 2: expected the moment m_k");
  refused(read_moments, "1 1\n2 1\n3 1\n4 1\n", "line 1: expected the index k = 0, not 1");
  refused(read_moments, "1\n#N/A\n2\n3\n4\n", "line 2: #N/A is a spreadsheet's error");
  refused(read_moments, "1\n(0.5)\n2\n3\n", "line 2: a spreadsheet writes (0.5) for a negative");
  refused(read_moments, std::string("1\0", 2), "not a text file");
  refused(read_recurrence, "0 2\n", "too few recurrence coefficients");
  refused(read_recurrence, "0 2\n1\n", "line 2: expected the two coefficients");
  refused(read_recurrence, "k,a,b\n0,1,\n1,2,\n", "line 2: expected the 3 fields");
  refused(read_recurrence, "0,5;2\n0,5;1\n", "'f', line 1");
}

BOOST_AUTO_TEST_SUITE_END()
