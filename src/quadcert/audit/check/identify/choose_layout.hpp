#pragma once

#include <map>

#include "quadcert/audit/check/identify/node_search.hpp"

namespace quadcert::detail::checking {

/// The search on each table of one check, so that none is begun twice.
class Searches {
 public:
  Searches(const OptionList& pins, int threads) : pins_(pins), threads_(threads) {}

  /// Its pins are those given, over those that the table's header declares.
  NodeSearch& on(const NumberTable& table);
  SketchCache& sketches() { return sketches_; }

 private:
  const OptionList& pins_;
  int threads_;
  SketchCache sketches_;
  std::map<const NumberTable*, NodeSearch> searches_;
};

/// The layout whose tables are best explained by known rules; if none is, the first that has
/// something like nodes in it.
const Layout& choose_layout(const Document& document, Searches& searches);

}  // namespace quadcert::detail::checking
