#include <fmt/core.h>

#include <utility>

#include "quadcert/errors.hpp"
#include "quadcert/rules/derived/kronrod.hpp"
#include "quadcert/rules/derived/measure_file.hpp"
#include "quadcert/rules/derived/transplanted.hpp"
#include "quadcert/rules/registry.hpp"

namespace quadcert::detail {
namespace {

constexpr slong max_sausage_degree = 999;
constexpr slong max_size_from_moments = 500;
constexpr slong least_rho_excess_exponent = -3400;  // 2^-3400 is a little under 1e-1000

RulePtr kronrod_from_options(slong n, FamilyOptions& /*options*/) {
  if (n % 2 == 0) {
    throw InputError(
        fmt::format("N is {}, but a kronrod rule has an odd number of nodes: N = 2m+1 extends the "
                    "m-point Gauss "
                    "rule, so the extension of {} points is N = {}",
                    n, n, 2 * n + 1));
  }
  return make_kronrod(make_rule({"legendre", n / 2}));
}

slong sausage_degree(FamilyOptions& options) {
  const Constant degree = options.constant("degree", "9");
  const std::optional<Rational> value = degree.rational();
  if (!value || !fmpz_is_one(&(*value)->den) || !fmpz_is_odd(&(*value)->num) ||
      fmpq_sgn(*value) < 0 || fmpz_cmp_si(&(*value)->num, max_sausage_degree) > 0) {
    throw InputError(fmt::format("--degree must be an odd integer from 1 to {}, but it is {}",
                                 max_sausage_degree, options.used().back().second));
  }
  return fmpz_get_si(&(*value)->num);
}

TransplantMap map_from_options(FamilyOptions& options) {
  const std::string map = options.choice("map", {"strip", "kte", "sausage"});
  const std::string_view own = map == "sausage" ? "degree" : "rho";
  const std::string_view foreign = map == "sausage" ? "rho" : "degree";
  if (options.has(foreign)) {
    throw InputError(fmt::format("--map {} does not take --{}; it takes --{}", map, foreign, own));
  }
  if (map == "sausage") return sausage_map(sausage_degree(options));
  const Constant rho = options.constant_above("rho", "1.4", 1);
  if (map == "kte") return kte_map(rho);
  if (arf_cmpabs_2exp_si(arb_midref((rho - Constant(1)).enclose(64)), least_rho_excess_exponent) <
      0) {
    throw InputError("--rho is past the limit for the strip map, which is 1 + 1e-1000");
  }
  return strip_map(rho);
}

RulePtr transplanted_from_options(slong n, FamilyOptions& options) {
  TransplantMap map = map_from_options(options);
  return make_transplanted(make_rule({"legendre", n}), std::move(map));
}

RulePtr custom_from_options(slong n, FamilyOptions& options) {
  if (options.has("recurrence") == options.has("moments")) {
    throw InputError("custom needs exactly one of --recurrence FILE and --moments FILE");
  }
  if (options.has("recurrence")) {
    const MeasureFile file = load_measure_file(options.text("recurrence", ""));
    return make_gauss_rule_of(measure_from_recurrence(read_recurrence(file, n)));
  }
  if (n > max_size_from_moments) {
    throw InputError(fmt::format("N is {}, past the limit of {} for custom with --moments", n,
                                 max_size_from_moments));
  }
  const MeasureFile file = load_measure_file(options.text("moments", ""));
  return make_gauss_rule_of(measure_from_moments(read_moments(file, n)));
}

}  // namespace

std::vector<Family> derived_families() {
  return {
      {.name = "kronrod",
       .title = "Gauss-Kronrod",
       .integral = "1 on [-1,1]",
       .min_size = 3,
       .max_size = 10'001,
       .make = kronrod_from_options},
      {.name = "transplanted",
       .title = "Transplanted Gauss",
       .integral = "1 on [-1,1]",
       .options = {{"map", "strip|kte|sausage", "the map of a transplanted rule (default strip)"},
                   {"rho", "R", "the ellipse of the strip and kte maps, above 1 (default 1.4)"},
                   {"degree", "D", "the odd degree of the sausage map (default 9)"}},
       .max_size = 10'000'000,
       .make = transplanted_from_options},
      {.name = "custom",
       .title = "Custom Gauss",
       .integral = "defined by a recurrence or moments",
       .options = {{"recurrence", "FILE",
                    "lines 'a_k b_k' of the monic recurrence; b_0 is the mass"},
                   {"moments", "FILE", "the moments m_0 ... m_(2N-1), one a line"}},
       .max_size = 2'000,
       .make = custom_from_options},
  };
}

}  // namespace quadcert::detail
