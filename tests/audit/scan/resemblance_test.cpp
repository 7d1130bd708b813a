#include "quadcert/audit/scan/resemblance.hpp"

#include <boost/test/unit_test.hpp>

BOOST_AUTO_TEST_SUITE(scan_resemblance)

using namespace quadcert::detail::scan;

BOOST_AUTO_TEST_CASE(each_kind_of_slip) {
  struct Case {
    DigitString found;
    int leading;
    int despite_one_slip;
  };
  const DigitString expected{"2293532201052", -2};
  for (const Case& slip :
       std::initializer_list<Case>{{{"22935322011", -2}, 11, 11},  // rounded up
                                   {{"2293732201", -2}, 4, 9},     // a wrong digit
                                   {{"2293352201", -2}, 4, 10},    // swapped
                                   {{"229332201", -2}, 4, 9},      // dropped
                                   {{"22935532201", -2}, 5, 10},   // doubled
                                   {{"2293532201", -7}, 0, 10},    // a wrong exponent
                                   {{"502293532201", 0}, 0, 10},   // 5.02293532201
                                   {{"293532201", -3}, 0, 9},      // 0.00293532201
                                   {{"2293732901", -2}, 4, 6},     // two slips
                                   {{"7481906654", -2}, 0, 0}}) {
    const Resemblance like = resemblance(slip.found, expected);
    BOOST_TEST(like.leading == slip.leading, slip.found.digits);
    BOOST_TEST(like.despite_one_slip == slip.despite_one_slip, slip.found.digits);
  }
}

BOOST_AUTO_TEST_SUITE_END()
