#define BOOST_TEST_MODULE quadcert
#include <boost/test/unit_test.hpp>

#include "quadcert/numeric/flint.hpp"

/// A leak checker cannot follow the tagged pointers in FLINT's caches, so they are emptied first.
struct EmptyCachesAtEnd {
  ~EmptyCachesAtEnd() { flint_cleanup(); }
};
BOOST_TEST_GLOBAL_FIXTURE(EmptyCachesAtEnd);
