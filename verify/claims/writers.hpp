// Outcomes as bytes.
#pragma once

#include <string>
#include <vector>

#include "claims/judge.hpp"
#include "quadcert/plot/plot.hpp"

namespace quadcert::detail::claims {

/// Whether the outcome makes the run fail.
inline bool is_failure(const Outcome& outcome, bool strict) {
  return outcome.verdict != outcome.claim->expect ||
         (strict && outcome.verdict == Verdict::refuted);
}

/// A table, then the claims that need attention (with `in_full`, all of them), then a summary.
std::string outcomes_as_text(const std::vector<Outcome>& outcomes, bool in_full);
std::string outcomes_as_tap(const std::vector<Outcome>& outcomes, bool strict);
std::string outcomes_as_json(const ClaimsFile& file, const std::vector<Outcome>& outcomes);
std::string outcomes_as_markdown(const ClaimsFile& file, const std::vector<Outcome>& outcomes);

/// One self-contained page. `plots` has one plot for each of the file's figures.
std::string outcomes_as_html(const ClaimsFile& file, const std::vector<Outcome>& outcomes,
                             const std::vector<Plot>& plots);

std::string claims_as_text(const std::vector<const Claim*>& claims);
std::string claims_as_json(const ClaimsFile& file, const std::vector<const Claim*>& claims);

}  // namespace quadcert::detail::claims
