#pragma once

#include <algorithm>

#include "quadcert/rules/gauss/phase/panel.hpp"

namespace quadcert::detail {

inline RowRange overlap(RowRange a, RowRange b) {
  const slong begin = std::max(a.begin, b.begin);
  return {begin, std::max(begin, std::min(a.end, b.end))};
}

/// Within this many roots of an end, a panel of this accuracy costs more than marching across it.
slong marched_end_length(slong bits);

/// Should turn these roots of an attached panel into rows. Several threads call it.
using PanelSink = std::function<void(const PhasePanel& panel, RowRange roots)>;

/// Marches from z = 0 to a first anchor, hands it on from panel to panel, and marches over what is
/// left at the far end. Each wanted root goes to one of the two sinks.
RootSpan walk_panels(const Side& side, const RootGuesser& guesser, RowRange roots, slong bits,
                     int threads, const RowSink& marched, const PanelSink& panelled);

}  // namespace quadcert::detail
