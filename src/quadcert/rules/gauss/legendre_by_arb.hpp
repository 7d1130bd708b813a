// Arb certifies each Gauss-Legendre node on its own, with nothing to set up.
#pragma once

#include "quadcert/rules/rule.hpp"

namespace quadcert::detail {

bool arb_is_cheaper(slong n, RowRange rows, slong prec);

void enclose_legendre_by_arb(slong n, RowRange rows, slong prec, int threads, const RowSink& sink);

}  // namespace quadcert::detail
