#include "quadcert/plot/plot.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "quadcert/numeric/real.hpp"
#include "quadcert/plot/escape.hpp"
#include "quadcert/plot/scale.hpp"

using namespace quadcert::detail;

BOOST_AUTO_TEST_SUITE(plot)

bool holds(const std::string& text, const char* part) { return text.find(part) != text.npos; }

BOOST_AUTO_TEST_CASE(markup_and_broken_bytes_stay_text) {
  BOOST_TEST(escape_markup("<a b='c'>&\"π") == "&lt;a b=&#39;c&#39;&gt;&amp;&quot;π");
  BOOST_TEST(escape_markup("\x01|\xFF|\xC0\x80|\xE2") == "\uFFFD|\uFFFD|\uFFFD\uFFFD|\uFFFD");
  const std::string svg = render_svg({"<script>",
                                      {"<script>"},
                                      {"<script>"},
                                      {{"<script>", {{0, 0}, {1, 1}}}},
                                      {{0, 1, "<script>"}}});
  BOOST_TEST(!holds(svg, "<script"));
  BOOST_TEST(!holds(svg, " id="));
}

BOOST_AUTO_TEST_CASE(values_beyond_double_are_drawn) {
  const double exponent = log10_for_plot(-pow(Real(10, 64), Real(-5000)));
  BOOST_TEST(std::abs(exponent + 5000) < 1e-9);
  BOOST_TEST(
      holds(render_svg({"", {}, {"", true}, {{"", {{1, 0}, {2, exponent}}}}}), "\u22125000<"));
}

BOOST_AUTO_TEST_CASE(scales_cover_their_data_with_a_few_ticks) {
  for (const bool logarithmic : {false, true}) {
    for (const double least : {-1e9, -31.4, 0.0, 0.3, 7.0}) {
      for (const double span : {0.0, 1e-7, 0.9, 17.0, 1e12}) {
        const PlotScale scale = fit_scale({"", logarithmic}, least, least + span, false);
        BOOST_TEST(scale.fraction(least) >= -1e-6);
        BOOST_TEST(scale.fraction(least + span) <= 1 + 1e-6);
        BOOST_TEST((scale.ticks.size() >= 2 && scale.ticks.size() <= 12));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(odd_data_give_finite_coordinates) {
  const double inf = INFINITY;
  for (const std::vector<PlotPoint>& points :
       {std::vector<PlotPoint>{}, {{1, 1}}, {{1, -inf}, {2, NAN}, {3, 1e290}, {4, 0}}}) {
    const std::string svg = render_svg({"", {}, {"", false, -1.0, 1.0}, {{"a", points}}});
    BOOST_TEST((!holds(svg, "nan") && !holds(svg, "inf") && svg.size() < 5000));
  }
}

BOOST_AUTO_TEST_CASE(a_million_points_make_a_small_file) {
  PlotSeries series;
  for (int i = 0; i < 1'000'000; ++i) series.points.push_back({1.0 * i, std::sqrt(i)});
  BOOST_TEST(render_svg({"", {}, {}, {series}}).size() < 200'000U);
}

BOOST_AUTO_TEST_SUITE_END()
