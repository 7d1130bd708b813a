#pragma once

#include "quadcert/rules/gauss/side.hpp"

namespace quadcert::detail {

/// Below this degree the march alone is as quick.
constexpr slong least_short_degree = 2000;

/// The rows of some roots of a side to about 90 bits: from phase panels, and from the march next
/// to the ends. As with enclose_roots(), the caller proves the indices.
RootSpan enclose_short_rows(const Side& side, const RootGuesser& guesser, RowRange roots,
                            int threads, const ShortRowSink& sink);

}  // namespace quadcert::detail
