#include <atomic>

#include "rules/gauss/oracles.hpp"

BOOST_AUTO_TEST_SUITE(short_rows)

using namespace gauss_oracles;

std::vector<Row> short_rows_of(const Rule& rule, RowRange range, int threads) {
  std::vector<Row> rows(to_size(range.size()));
  std::atomic<std::size_t> delivered = 0;
  const bool served =
      rule.enclose_short(range, threads, [&](slong first, std::span<const ShortRow> block) {
        delivered += block.size();
        for (const ShortRow& row : block) {
          rows.at(to_size(first++ - range.begin)) = {to_ball(row.node), to_ball(row.weight), {}};
        }
      });
  BOOST_TEST_REQUIRE(served);
  BOOST_TEST(delivered == rows.size());
  return rows;
}

void check_short_rows(const RuleDescription& description, RowRange range) {
  BOOST_TEST_CONTEXT(name_of(description)) {
    const RulePtr rule = make_rule(description);
    const std::vector<Row> rows = short_rows_of(*rule, range, 2);
    const std::vector<Row> truth = rows_of(*rule, range, 150, 2);
    slong misses = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (!arb_contains(rows[i].node, truth[i].node) ||
          !arb_contains(rows[i].weight, truth[i].weight))
        ++misses;
    }
    BOOST_TEST(misses == 0);
    BOOST_TEST(accuracy_of(rows) >= 74);
  }
}

BOOST_AUTO_TEST_CASE(panels_contain_the_marched_rows) {
  for (const RuleDescription& description :
       {RuleDescription{"legendre", 9001},
        {"hermite", 8001},
        {"hermite-prob", 4000},
        {"laguerre", 6000},
        {"laguerre", 3000, {{"alpha", "1e9"}}},
        {"lobatto", 4001, {{"alpha", "pi"}}},
        {"radau", 2500, {{"beta", "-0.99"}}},
        {"jacobi", 4000, {{"alpha", "30000"}, {"beta", "1/3"}}},
        {"gegenbauer", 3000, {{"lambda", "1e12"}}}}) {
    check_short_rows(description, {0, description.n});
  }
}

BOOST_AUTO_TEST_CASE(ranges_across_the_joins_of_the_methods) {
  for (const RowRange range :
       {RowRange{0, 1}, {600, 700}, {641, 642}, {4000, 4100}, {9300, 9500}, {9999, 10000}}) {
    check_short_rows({"laguerre", 10000}, range);
  }
}

BOOST_AUTO_TEST_CASE(the_largest_legendre_rule_contains_arbs_nodes) {
  constexpr slong n = 20'000'000;
  const RowRange range{n / 2, n / 2 + 2000};
  const std::vector<Row> rows = short_rows_of(*make_rule({"legendre", n}), range, 2);
  BOOST_TEST(accuracy_of(rows) >= 75);
  Row truth;
  for (slong index = range.begin; index < range.end; index += 37) {
    arb_hypgeom_legendre_p_ui_root(truth.node, truth.weight, n, static_cast<ulong>(n - 1 - index),
                                   160);
    const Row& row = rows[to_size(index - range.begin)];
    BOOST_TEST((arb_contains(row.node, truth.node) && arb_contains(row.weight, truth.weight)));
  }
}

BOOST_AUTO_TEST_SUITE_END()
