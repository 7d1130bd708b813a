#pragma once

#include "quadcert/rules/gauss/root_index.hpp"

namespace quadcert::detail {

/// Encloses each root on its own, by Halley's method on the whole polynomial. This suits the few
/// roots next to z = 0, and degrees that are small beside the precision.
RootSpan enclose_roots_directly(const Equation& equation, const RootGuesser& guesser,
                                RowRange roots, slong prec, int threads, const RootSink& sink);

}  // namespace quadcert::detail
