#pragma once

#include "quadcert/audit/check/identify/node_search.hpp"

namespace quadcert::detail::checking {

/// The layout whose tables are best explained by known rules; if none is, the first that has
/// something like nodes in it.
const Layout& choose_layout(const Document& document, const OptionList& pins, SketchCache& cache,
                            int threads);

/// The pins for one table: those given, over those that its header declares.
Pins pins_for(const NumberTable& table, const OptionList& given);

}  // namespace quadcert::detail::checking
