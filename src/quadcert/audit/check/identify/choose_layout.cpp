#include "quadcert/audit/check/identify/choose_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "quadcert/audit/check/identify/identify.hpp"
#include "quadcert/errors.hpp"

namespace quadcert::detail::checking {
namespace {

/// Searches on a few of a layout's tables, which stand for them all.
class LayoutTrial {
 public:
  LayoutTrial(const Layout& layout, Searches& searches) : layout_(&layout) {
    for (const NumberTable& table : layout.tables) all_rows_ += static_cast<double>(table.rows());
    for (const std::size_t i : spread_positions(layout.tables.size(), 5)) {
      searches_.push_back(&searches.on(layout.tables[i]));
      sampled_rows_ += static_cast<double>(layout.tables[i].rows());
    }
  }

  const Layout& layout() const { return *layout_; }

  void search(SearchStep step) {
    for (NodeSearch* search : searches_) search->search(step, true);
  }

  bool has_plausible_nodes() const {
    return std::all_of(searches_.begin(), searches_.end(),
                       [](const NodeSearch* search) { return search->has_plausible_nodes(); });
  }

  /// Whether all the nodes are explained, and so many that it cannot be chance.
  bool is_beyond_doubt() const {
    const auto is_flawless = [](const NodeSearch* search) {
      return !search->fits().empty() && search->fits()[0].is_flawless();
    };
    const auto is_certain = [](const NodeSearch* search) { return search->fits()[0].is_certain(); };
    return std::all_of(searches_.begin(), searches_.end(), is_flawless) &&
           std::any_of(searches_.begin(), searches_.end(), is_certain);
  }

  bool is_mostly_explained() const {
    const double matched =
        per_row([](const NodeFit& fit) { return static_cast<double>(fit.agreement.matched); });
    return 2 * matched > sampled_rows_ && node_evidence() > 80;
  }

  /// Extended from the sampled entries to all. Entries that are no nodes count against it, or else
  /// nodes and weights read as one list would do as well as the nodes alone.
  double node_evidence() const {
    const double evidence = per_row([](const NodeFit& fit) {
      return fit.evidence - 8 * static_cast<double>(fit.drawn - fit.agreement.near);
    });
    return (evidence - table_cost * static_cast<double>(searches_.size())) * all_rows_ /
           sampled_rows_;
  }

  /// With the weights, which takes the engine; for small inputs.
  double full_evidence() {
    double total = 0;
    for (NodeSearch* search : searches_) {
      total -= table_cost;
      try {
        const Reading reading = identify(*search);
        const bool is_sound = reading.is_identified && reading.nodes.agreement.near > 0;
        const auto strays = static_cast<double>(reading.nodes.drawn - reading.nodes.agreement.near);
        total += is_sound ? std::max(reading.evidence - 8 * strays, 0.0) : -table_cost;
      } catch (const InputError&) {
        total -= table_cost;  // a pinned family has no rule of this size
      }
    }
    return total * all_rows_ / sampled_rows_ + table_cost;
  }

 private:
  static constexpr double table_cost = 12;

  /// Sums a figure of each table's best fit, scaled from its sample to its rows.
  template <class Figure>
  double per_row(const Figure& figure) const {
    double total = 0;
    for (const NodeSearch* search : searches_) {
      if (search->fits().empty() || !search->fits()[0].is_credible()) continue;
      const NodeFit& fit = search->fits()[0];
      total += figure(fit) * static_cast<double>(search->table().rows()) /
               static_cast<double>(fit.drawn);
    }
    return total;
  }

  const Layout* layout_;
  std::vector<NodeSearch*> searches_;
  double all_rows_ = 0;
  double sampled_rows_ = 0;
};

LayoutTrial& leading_trial(std::vector<LayoutTrial>& trials) {
  return *std::max_element(trials.begin(), trials.end(), [](const auto& a, const auto& b) {
    return a.node_evidence() < b.node_evidence();
  });
}

/// A few nodes can be picked out of the same numbers in several ways, and then the weights decide.
const Layout* choose_by_weights(std::vector<LayoutTrial>& trials, double most) {
  const Layout* chosen = nullptr;
  double chosen_evidence = 0;
  for (LayoutTrial& trial : trials) {
    const bool is_first = &trial == trials.data();
    if (!is_first && trial.node_evidence() < std::max(most - 45, -15.0)) continue;
    if (most <= 0 && trial.layout().tables[0].rows() > (is_first ? 100 : 4)) continue;
    const double evidence = trial.full_evidence();
    if (evidence <= chosen_evidence + (chosen ? 2 : 0)) continue;
    chosen = &trial.layout();
    chosen_evidence = evidence;
  }
  return chosen;
}

}  // namespace

NodeSearch& Searches::on(const NumberTable& table) {
  if (const auto known = searches_.find(&table); known != searches_.end()) return known->second;
  try {
    return searches_
        .try_emplace(&table, table, read_pins(pins_, table.declared), sketches_, threads_)
        .first->second;
  } catch (const InputError& error) {
    if (table.declared.empty()) throw;
    throw InputError(
        fmt::format("{}: in its header, {}", table.columns[0].source->name, error.what()));
  }
}

const Layout& choose_layout(const Document& document, Searches& searches) {
  if (document.layouts.size() == 1) return document.layouts[0];
  std::vector<LayoutTrial> trials;
  for (const Layout& layout : document.layouts) {
    trials.emplace_back(layout, searches).search(SearchStep::miscounted);
    if (trials.back().is_beyond_doubt()) return layout;
  }
  for (const SearchStep step : {SearchStep::intervals, SearchStep::parameters,
                                SearchStep::parameters_and_more, SearchStep::slow_families}) {
    // A rare reading of a layout that is itself unlikely is not worth its time.
    const std::size_t most_tried = step > SearchStep::parameters ? 2 : 6;
    std::size_t tried = 0;
    for (LayoutTrial& trial : trials) {
      if (leading_trial(trials).is_mostly_explained() || tried == most_tried) break;
      if (!trial.has_plausible_nodes() && &trial != trials.data()) continue;
      trial.search(step);
      ++tried;
    }
  }
  const LayoutTrial& leader = leading_trial(trials);
  if (leader.node_evidence() > 200) return leader.layout();
  if (const Layout* chosen = choose_by_weights(trials, leader.node_evidence())) return *chosen;
  const auto plausible = std::find_if(trials.begin(), trials.end(), [](const LayoutTrial& trial) {
    return trial.has_plausible_nodes();
  });
  return plausible == trials.end() ? document.layouts[0] : plausible->layout();
}

}  // namespace quadcert::detail::checking
