#include "quadcert/numeric/parallel.hpp"

#include <boost/test/unit_test.hpp>
#include <stdexcept>
#include <string>
#include <vector>

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(parallel)

BOOST_AUTO_TEST_CASE(every_task_runs_once) {
  std::vector<int> runs(1000);
  parallel_for(1000, 4, [&](slong index) { ++runs[static_cast<std::size_t>(index)]; });
  BOOST_TEST((runs == std::vector<int>(1000, 1)));
}

BOOST_AUTO_TEST_CASE(the_lowest_failure_is_reported) {
  const auto task = [](slong index) {
    if (index >= 7) throw std::runtime_error(std::to_string(index));
  };
  BOOST_CHECK_EXCEPTION(parallel_for(100, 4, task), std::runtime_error,
                        [](const auto& error) { return std::string(error.what()) == "7"; });
}

BOOST_AUTO_TEST_SUITE_END()
