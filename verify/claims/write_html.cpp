#include <algorithm>

#include "claims/reading.hpp"
#include "claims/wording.hpp"
#include "claims/writers.hpp"
#include "quadcert/plot/escape.hpp"

namespace quadcert::detail::claims {
namespace {

constexpr const char* report_style = R"(
body { font: 16px/1.5 Georgia, 'DejaVu Serif', serif; color: #1c1c1c; background: #fff;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2, h3, th, dt, nav, summary, .verdict, .place { font-family: system-ui, sans-serif; }
h1 { line-height: 1.2; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #bbb; }
nav a { margin-right: 1.2rem; }
a { color: #005a9c; }
code { font: .85em ui-monospace, 'DejaVu Sans Mono', monospace; overflow-wrap: anywhere; }
table { border-collapse: collapse; margin: .8rem 0; }
th, td { text-align: left; vertical-align: top; padding: .35rem .7rem;
         border-bottom: 1px solid #ddd; }
th { font-size: .85rem; border-bottom-color: #888; }
.claims { width: 100%; table-layout: fixed; font-size: .95rem; overflow-wrap: break-word; }
.claims th:nth-child(1) { width: 50%; }
.claims th:nth-child(4) { width: 6rem; }
.numbers td { font-variant-numeric: tabular-nums; white-space: nowrap; }
.verdict { font-size: .8rem; padding: .1rem .45rem; border-radius: .3rem; white-space: nowrap; }
.confirmed { background: #d8efe2; color: #0b4a2c; }
.supported { background: #dde9f7; color: #12406b; }
.refuted { background: #fadfd2; color: #862800; font-weight: bold; }
.undecided { background: #e6e6e6; color: #333; }
.place, summary { font-size: .8rem; color: #555; }
summary { cursor: pointer; }
article { border-left: 4px solid #bbb; padding: .1rem 1rem; margin: 1.4rem 0; break-inside: avoid; }
article h3 { font-size: 1.05rem; margin: .2rem 0; }
dl { display: grid; grid-template-columns: 5.5rem minmax(0, 1fr); gap: .2rem .6rem; margin: .5rem 0; }
dt { font-size: .8rem; color: #555; padding-top: .15rem; }
dd { margin: 0; }
figure { margin: 2rem 0; break-inside: avoid; overflow-x: auto; }
figcaption { max-width: 46rem; }
svg { max-width: 100%; height: auto; }
)";

/// `content` is markup already. The text of a file reaches it only through escape_markup.
std::string element(const std::string& tag, const std::string& content,
                    const std::string& attributes = "") {
  return "<" + tag + (attributes.empty() ? "" : " " + attributes) + ">" + content + "</" + tag +
         ">";
}

std::string text_element(const std::string& tag, const std::string& text) {
  return element(tag, escape_markup(text));
}

std::string html_row(const std::string& cell_tag, const std::vector<std::string>& cells,
                     const std::string& attributes = "") {
  std::string row;
  for (const std::string& cell : cells) row += element(cell_tag, cell);
  return element("tr", row, attributes) + '\n';
}

std::string verdict_badge(Verdict verdict) {
  return element("span", name_of(verdict), "class=\"verdict " + name_of(verdict) + '"');
}

std::string place_text(const Claim& claim) {
  return (claim.where.empty() ? "" : claim.where + " · ") + claim.id;
}

std::string html_findings(const Outcome& outcome) {
  std::string list;
  for (const Finding& finding : findings_of(outcome)) {
    const bool is_code = finding.label == "Quantity" || finding.label == "Cases";
    list += text_element("dt", finding.label) +
            element("dd", text_element(is_code ? "code" : "span", finding.text)) + '\n';
  }
  return element("dl", list);
}

std::string html_cases(const Outcome& outcome) {
  constexpr std::size_t most_cases_listed = 16;
  if (outcome.cases.size() < 2 || outcome.cases.size() > most_cases_listed) return "";
  std::string rows;
  for (const CaseOutcome& each : outcome.cases) {
    const char* result = each.holds.has_value() ? (*each.holds ? "holds" : "fails") : "undecided";
    rows += html_row("td", {escape_markup(each.variables),
                            escape_markup(case_text(*outcome.claim, each)), result});
  }
  return element("table", rows, "class=\"numbers\"");
}

std::string html_highlights(const Highlights& group) {
  std::string html;
  for (const Outcome* outcome : group.outcomes) {
    const Claim& claim = *outcome->claim;
    html +=
        element(
            "article",
            element("div", verdict_badge(outcome->verdict) + " " + escape_markup(place_text(claim)),
                    "class=\"place\"") +
                text_element("h3", claim.statement) + html_findings(*outcome)) +
        '\n';
  }
  return html;
}

std::string html_claim_row(const Outcome& outcome) {
  const Claim& claim = *outcome.claim;
  const std::string details = element("details", text_element("summary", place_text(claim)) +
                                                     html_findings(outcome) + html_cases(outcome));
  const std::string method =
      claim.method.empty() ? "" : element("div", escape_markup(claim.method), "class=\"place\"");
  return html_row(
      "td",
      {escape_markup(claim.statement) + method + details, escape_markup(criterion_text(claim)),
       escape_markup(certified_text(outcome)), verdict_badge(outcome.verdict)},
      "id=\"claim-" + escape_markup(claim.id) + '"');
}

std::string html_claims(const std::vector<Outcome>& outcomes) {
  std::string html;
  for (auto next = outcomes.begin(); next != outcomes.end();) {
    const std::string& section = next->claim->section;
    std::string rows = html_row("th", {"statement", "the value must…", "certified", "verdict"});
    for (; next != outcomes.end() && next->claim->section == section; ++next) {
      rows += html_claim_row(*next);
    }
    if (!section.empty()) html += text_element("h3", section);
    html += element("table", rows, "class=\"claims\"") + '\n';
  }
  return html;
}

std::string html_captioned(const std::string& content, const std::string& title,
                           const std::string& caption) {
  return element("figure", content + element("figcaption", text_element("b", title) + " " +
                                                               escape_markup(caption))) +
         '\n';
}

/// Empty if none of the table's claims was checked.
std::string html_table(const PaperTable& table, const std::vector<Outcome>& outcomes) {
  std::vector<std::string> headings = {escape_markup(table.columns[0])};
  for (auto column = table.columns.begin() + 1; column != table.columns.end(); ++column) {
    const std::string name = escape_markup(*column);
    headings.insert(headings.end(), {name + "<br>printed", name + "<br>certified", ""});
  }
  std::string rows = html_row("th", headings);
  bool any = false;
  for (const std::vector<std::string>& row : table.rows) {
    std::vector<std::string> cells = {escape_markup(row[0])};
    for (auto id = row.begin() + 1; id != row.end(); ++id) {
      const auto found = std::find_if(outcomes.begin(), outcomes.end(),
                                      [&](const Outcome& each) { return each.claim->id == *id; });
      if (found == outcomes.end()) {
        cells.resize(cells.size() + 3);
        continue;
      }
      any = true;
      cells.insert(cells.end(),
                   {escape_markup(found->claim->printed.text),
                    escape_markup(certified_text(*found)), verdict_badge(found->verdict)});
    }
    rows += html_row("td", cells);
  }
  if (!any) return "";
  return html_captioned(element("table", rows, "class=\"numbers\""), table.title, table.caption);
}

std::string html_definitions(const ClaimsFile& file) {
  std::string rows;
  for (const Definition& definition : file.definitions) {
    rows += html_row(
        "td", {text_element("code", signature_text(definition)), escape_markup(definition.meaning),
               text_element("code", quantity_text(definition.quantity))});
  }
  if (rows.empty()) return "";
  return element("table", html_row("th", {"name in the quantities", "meaning", "quantity"}) + rows);
}

std::string html_verdict_key() {
  std::string rows;
  for (std::size_t k = 0; k < verdict_names().size(); ++k) {
    rows += html_row("td", {verdict_badge(static_cast<Verdict>(k)), verdict_meanings()[k]});
  }
  return element("table", rows);
}

}  // namespace

std::string outcomes_as_html(const ClaimsFile& file, const std::vector<Outcome>& outcomes,
                             const std::vector<Plot>& plots) {
  std::string links;
  std::string parts;
  const auto add_part = [&](const std::string& heading, const std::string& content) {
    if (content.empty()) return;
    links += element("a", heading, "href=\"#" + heading + '"') + '\n';
    parts += element("h2", heading, "id=\"" + heading + '"') + '\n' + content;
  };
  for (const Highlights& group : highlights_of(outcomes)) {
    add_part(group.heading, html_highlights(group));
  }
  add_part("Claims", html_claims(outcomes));
  std::string tables;
  for (const PaperTable& table : file.tables) tables += html_table(table, outcomes);
  add_part("Tables", tables);
  std::string figures;
  for (std::size_t k = 0; k < plots.size(); ++k) {
    figures += html_captioned(render_svg(plots[k]), file.figures[k].title, file.figures[k].caption);
  }
  add_part("Figures", figures);
  add_part("Definitions", html_definitions(file));

  const std::string title = file.title.empty() ? "Claims" : file.title;
  std::string opening = text_element("h1", title) + '\n';
  for (const std::string* text : {&file.source, &file.preface}) {
    if (!text->empty()) opening += text_element("p", *text) + '\n';
  }
  opening += element("p", text_element("b", summary_text(outcomes) + ".")) + html_verdict_key();
  return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n" +
         text_element("title", title) + '\n' + element("style", report_style) + "\n</head>\n" +
         element("body", opening + element("nav", links) + parts) + "\n</html>\n";
}

}  // namespace quadcert::detail::claims
