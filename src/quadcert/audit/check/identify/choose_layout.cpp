#include "quadcert/audit/check/identify/choose_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "quadcert/audit/check/identify/identify.hpp"
#include "quadcert/errors.hpp"

namespace quadcert::detail::checking {
namespace {

/// Searches on a few of a layout's tables, which stand for them all.
class LayoutTrial {
 public:
  LayoutTrial(const Layout& layout, const OptionList& pins, SketchCache& cache, int threads)
      : layout_(layout) {
    for (const std::size_t i : spread_positions(layout.tables.size(), 5)) {
      searches_.emplace_back(layout.tables[i], pins_for(layout.tables[i], pins), cache, threads);
    }
  }

  const Layout& layout() const { return layout_; }

  void search(SearchStep step) {
    for (NodeSearch& search : searches_) search.search(step, true);
  }

  bool has_plausible_nodes() const {
    return std::all_of(searches_.begin(), searches_.end(),
                       [](const NodeSearch& search) { return search.has_plausible_nodes(); });
  }

  /// Whether the nodes are explained, and so many that it cannot be chance.
  bool is_beyond_doubt() const {
    const auto is_sure = [](const NodeSearch& search) {
      return search.is_explained() && search.fits()[0].is_certain();
    };
    const auto is_flawless = [](const NodeSearch& search) {
      return search.is_explained() && search.fits()[0].is_flawless();
    };
    return std::all_of(searches_.begin(), searches_.end(), is_flawless) &&
           std::any_of(searches_.begin(), searches_.end(), is_sure);
  }

  bool is_mostly_explained() const {
    return 2 * explained_rows() > sampled_rows() && node_evidence() > 100;
  }

  /// Extended from the sampled entries to all.
  double node_evidence() const {
    double total = 0;
    for (const NodeSearch& search : searches_) {
      total -= table_cost;
      if (search.fits().empty() || !search.fits()[0].is_credible()) continue;
      const NodeFit& fit = search.fits()[0];
      total += fit.evidence * static_cast<double>(search.table().rows()) /
               static_cast<double>(fit.drawn);
    }
    return total * all_rows() / sampled_rows();
  }

  /// With the weights, which takes the engine; for small inputs.
  double full_evidence() {
    double total = 0;
    for (NodeSearch& search : searches_) {
      total -= table_cost;
      try {
        const Reading reading = identify(search);
        total += reading.is_identified ? std::max(reading.evidence, 0.0) : -table_cost;
      } catch (const InputError&) {
        total -= table_cost;  // a pinned family has no rule of this size
      }
    }
    return total * all_rows() / sampled_rows();
  }

 private:
  static constexpr double table_cost = 12;

  double all_rows() const {
    double rows = 0;
    for (const NumberTable& table : layout_.tables) rows += static_cast<double>(table.rows());
    return rows;
  }

  double sampled_rows() const {
    double rows = 0;
    for (const NodeSearch& search : searches_) rows += static_cast<double>(search.table().rows());
    return rows;
  }

  double explained_rows() const {
    double rows = 0;
    for (const NodeSearch& search : searches_) {
      if (search.is_explained()) rows += static_cast<double>(search.table().rows());
    }
    return rows;
  }

  const Layout& layout_;
  std::deque<NodeSearch> searches_;
};

}  // namespace

Pins pins_for(const NumberTable& table, const OptionList& given) {
  try {
    return read_pins(given, table.declared);
  } catch (const InputError& error) {
    if (table.declared.empty()) throw;
    throw InputError(
        fmt::format("{}: in its header, {}", table.columns[0].source->name, error.what()));
  }
}

const Layout& choose_layout(const Document& document, const OptionList& pins, SketchCache& cache,
                            int threads) {
  if (document.layouts.size() == 1) return document.layouts[0];
  std::deque<LayoutTrial> trials;
  for (const Layout& layout : document.layouts) {
    trials.emplace_back(layout, pins, cache, threads).search(SearchStep::miscounted);
    if (trials.back().is_beyond_doubt()) return layout;
  }
  const auto best_trial = [&]() -> LayoutTrial& {
    return *std::max_element(trials.begin(), trials.end(), [](const auto& a, const auto& b) {
      return a.node_evidence() < b.node_evidence();
    });
  };
  for (const SearchStep step :
       {SearchStep::intervals, SearchStep::parameters, SearchStep::slow_families}) {
    for (LayoutTrial& trial : trials) {
      if (best_trial().is_mostly_explained()) break;
      if (trial.has_plausible_nodes() || &trial == &trials.front()) trial.search(step);
    }
  }

  // A few nodes can be picked out of the same numbers in several ways, and then the weights decide.
  const double most = best_trial().node_evidence();
  const Layout* chosen = nullptr;
  double chosen_evidence = 0;
  if (most > 200) return best_trial().layout();
  for (LayoutTrial& trial : trials) {
    if (trial.node_evidence() < most - 60 && &trial != &trials.front()) continue;
    if (trial.layout().tables[0].rows() > 100 && most <= 0) continue;
    const double evidence = trial.full_evidence() + 12;
    if (evidence <= chosen_evidence + (chosen ? 2 : 0)) continue;
    chosen = &trial.layout();
    chosen_evidence = evidence;
  }
  if (chosen) return *chosen;
  for (const LayoutTrial& trial : trials) {
    if (trial.has_plausible_nodes()) return trial.layout();
  }
  return document.layouts[0];
}

}  // namespace quadcert::detail::checking
