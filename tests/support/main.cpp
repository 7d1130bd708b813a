#define BOOST_TEST_MODULE quadcert
#include <boost/test/unit_test.hpp>

#include "quadcert/numeric/parallel.hpp"

/// A leak checker cannot follow the tagged pointers in FLINT's caches, so they are emptied first.
struct EmptyCachesAtEnd {
  ~EmptyCachesAtEnd() { quadcert::detail::release_thread_caches(); }
};
BOOST_TEST_GLOBAL_FIXTURE(EmptyCachesAtEnd);
