#include "quadcert/rules/elementary/equispaced.hpp"

#include "quadcert/rules/elementary/row_blocks.hpp"

namespace quadcert::detail {

void EquispacedRule::enclose(RowRange rows, slong prec, int threads, const RowSink& sink) const {
  for_row_blocks(rows, threads, [&](RowRange block) {
    Row row;
    Integer numerator;
    Integer denominator;
    for (slong index = block.begin; index < block.end; ++index) {
      arb_set_si(row.node, node_numerator(index));
      arb_div_si(row.node, row.node, cells_, prec + 2);
      weight(index, numerator, denominator);
      arb_fmpz_div_fmpz(row.weight, numerator, denominator, prec + 2);
      sink(index, row);
    }
  });
}

std::optional<Constant> EquispacedRule::exact(Column column, slong index) const {
  if (column == Column::embedded_weight) return Constant(0);
  if (column == Column::node)
    return Constant(make_rational(node_numerator(index), to_size(cells_)));
  Integer numerator;
  Integer denominator;
  weight(index, numerator, denominator);
  Rational value;
  fmpq_set_fmpz_frac(value, numerator, denominator);
  return Constant(value);
}

}  // namespace quadcert::detail
