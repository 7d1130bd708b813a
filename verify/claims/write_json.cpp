#include <utility>

#include "claims/writers.hpp"
#include "quadcert/numeric/rounding/decimal.hpp"
#include "quadcert/numeric/rounding/json_string.hpp"
#include "quadcert/numeric/rounding/precision_loop.hpp"
#include "quadcert/numeric/rounding/printed_ball.hpp"

namespace quadcert::detail::claims {
namespace {

/// The members of an object, or the elements of an array, each already JSON.
class JsonItems {
 public:
  void add(std::string item) { items_.push_back(std::move(item)); }
  void add(const char* key, const std::string& json) { add(json_string(key) + ": " + json); }
  /// Empty text is left out.
  void add_text(const char* key, const std::string& text) {
    if (!text.empty()) add(key, json_string(text));
  }
  void add_ball(const char* key, const std::optional<Constant>& value) {
    constexpr slong digits = 30;
    if (!value) return;
    const std::optional<Rational> exact = value->rational();
    if (exact && fmpz_is_one(fmpq_denref(*exact))) {
      add(key, PrintedBall{fraction_text(*exact), "0"}.json());
    } else {
      add(key, print_ball(value->enclose(bits_for_digits(digits) + 8), digits).json());
    }
  }

  std::string object() const { return "{" + joined(", ") + "}"; }
  std::string array() const { return "[" + joined(", ") + "]"; }
  std::string joined(const std::string& separator) const {
    std::string text;
    for (const std::string& item : items_) text += (text.empty() ? "" : separator) + item;
    return text;
  }

 private:
  std::vector<std::string> items_;
};

JsonItems json_of_claim(const Claim& claim) {
  JsonItems members;
  members.add_text("id", claim.id);
  members.add_text("section", claim.section);
  members.add_text("where", claim.where);
  members.add_text("statement", claim.statement);
  members.add_text("printed", claim.printed.text);
  members.add_text("reading", name_of(claim.reading));
  members.add_text(claim.reading == Reading::order ? "factor" : "tolerance", claim.tolerance.text);
  members.add_text("scope", name_of(claim.scope));
  members.add_text("expect", name_of(claim.expect));
  members.add_text("method", claim.method);
  members.add_text("note", claim.note);
  members.add_text("caveat", claim.caveat);
  return members;
}

std::string json_of_cases(const Outcome& outcome) {
  JsonItems cases;
  for (const CaseOutcome& each : outcome.cases) {
    JsonItems members;
    members.add_text("at", each.variables);
    members.add("holds", each.holds.has_value() ? (*each.holds ? "true" : "false") : "null");
    members.add_ball("value", each.value);
    cases.add(members.object());
  }
  return cases.array();
}

std::string json_of_outcome(const Outcome& outcome) {
  const Claim& claim = *outcome.claim;
  JsonItems members = json_of_claim(claim);
  members.add_text("verdict", name_of(outcome.verdict));
  if (outcome.cases.size() == 1) members.add_ball("value", outcome.cases[0].value);
  if (!claim.cases.empty()) members.add("cases", json_of_cases(outcome));
  if (const CaseOutcome* trouble = outcome.trouble()) {
    members.add_text("obstacle", trouble->obstacle);
  }
  JsonItems asides;
  for (std::size_t k = 0; k < outcome.asides.size(); ++k) {
    JsonItems aside;
    aside.add_text("label", claim.asides[k].label);
    aside.add_ball("value", outcome.asides[k]);
    asides.add(aside.object());
  }
  if (!outcome.asides.empty()) members.add("also", asides.array());
  return members.object();
}

std::string json_document(const char* format, const ClaimsFile& file, const JsonItems& claims) {
  JsonItems members;
  members.add_text("format", format);
  members.add("version", "1");
  members.add_text("title", file.title);
  members.add_text("source", file.source);
  members.add("claims", "[\n  " + claims.joined(",\n  ") + "\n]");
  return members.object() + '\n';
}

}  // namespace

std::string outcomes_as_json(const ClaimsFile& file, const std::vector<Outcome>& outcomes) {
  JsonItems claims;
  for (const Outcome& outcome : outcomes) claims.add(json_of_outcome(outcome));
  return json_document("quadcert-verify", file, claims);
}

std::string claims_as_json(const ClaimsFile& file, const std::vector<const Claim*>& claims) {
  JsonItems listed;
  for (const Claim* claim : claims) listed.add(json_of_claim(*claim).object());
  return json_document("quadcert-claims", file, listed);
}

}  // namespace quadcert::detail::claims
