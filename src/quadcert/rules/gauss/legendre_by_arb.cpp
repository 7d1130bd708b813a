#include "quadcert/rules/gauss/legendre_by_arb.hpp"

#include <algorithm>

#include "quadcert/numeric/parallel.hpp"

namespace quadcert::detail {

bool arb_is_cheaper(slong n, RowRange rows, slong prec) {
  // Starting the march inside a rule costs about as much as n/200 of Arb's nodes.
  const bool few_rows = rows.size() < 8 + n / 200;
  return n <= 100 || few_rows || n * 50 < prec;
}

void enclose_legendre_by_arb(slong n, RowRange rows, slong prec, int threads, const RowSink& sink) {
  const bool worth_threads = rows.size() * prec > 4096;
  parallel_for(rows.size(), worth_threads ? threads : 1, [&](slong offset) {
    const slong index = rows.begin + offset;
    const slong from_top = n - 1 - index;
    Row row;
    arb_hypgeom_legendre_p_ui_root(row.node, row.weight, static_cast<ulong>(n),
                                   static_cast<ulong>(std::min(index, from_top)), prec);
    if (index < from_top) arb_neg(row.node, row.node);
    sink(index, row);
  });
}

}  // namespace quadcert::detail
