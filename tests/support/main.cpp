#define BOOST_TEST_MODULE quadcert
#include <boost/test/unit_test.hpp>
