#include "quadcert/rules/gauss/phase/short_rows.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "quadcert/numeric/parallel.hpp"
#include "quadcert/rules/gauss/march/marcher.hpp"
#include "quadcert/rules/gauss/phase/fixed_polynomial.hpp"
#include "quadcert/rules/gauss/phase/panel.hpp"
#include "quadcert/rules/shape/short_arithmetic.hpp"

namespace quadcert::detail {
namespace {

// This near an end, a panel would hold too few roots to pay for itself.
constexpr slong marched_end = 640;
constexpr slong end_prec = 104;

RowRange overlap(RowRange a, RowRange b) {
  const slong begin = std::max(a.begin, b.begin);
  return {begin, std::max(begin, std::min(a.end, b.end))};
}

/// The anchors of the panels that reach root `end`, and then the last one's last root. The centre
/// of a panel is at least six half-widths from both ends.
std::vector<slong> panel_anchors(slong degree, slong end) {
  std::vector<slong> anchors = {std::min(marched_end, end - 1)};
  for (slong anchor = anchors[0]; anchor + 1 < end && degree - anchor > marched_end;) {
    const slong widest = std::min(anchor / 5, (degree - anchor) / 7);
    anchor += 2 * static_cast<slong>(std::bit_floor(to_size(widest)));
    anchors.push_back(anchor);
  }
  return anchors;
}

class RowEmitter {
 public:
  RowEmitter(const Side& side, RowRange wanted, const ShortRowSink& sink)
      : side_(side), wanted_(wanted), sink_(sink) {}

  /// Passes on those rows, of the roots from `first` on, that are wanted.
  void emit(slong first, std::span<ShortRow> rows) const {
    const RowRange roots = overlap({first, first + static_cast<slong>(rows.size())}, wanted_);
    if (roots.size() == 0) return;
    rows = rows.subspan(to_size(roots.begin - first), to_size(roots.size()));
    if (side_.descending) std::reverse(rows.begin(), rows.end());
    sink_(side_.row_of(side_.descending ? roots.end - 1 : roots.begin), rows);
  }

  RootSpan emit_marched(slong first, const std::vector<Root>& roots, const RowMaker& maker) const {
    std::vector<ShortRow> rows(roots.size());
    const RowRange chosen = overlap({first, first + static_cast<slong>(roots.size())}, wanted_);
    RootSpan span;
    for (slong index = chosen.begin; index < chosen.end; ++index) {
      const Root& root = roots[to_size(index - first)];
      const Row row = maker.row(root);
      rows[to_size(index - first)] = {to_short_ball(row.node), to_short_ball(row.weight)};
      span.append(root.z);
    }
    emit(first, rows);
    return span;
  }

  RowRange wanted() const { return wanted_; }

 private:
  const Side& side_;
  RowRange wanted_;
  const ShortRowSink& sink_;
};

/// The nodes and weights of a run of roots, whose length is a power of two.
struct FixedRun {
  RowRange roots;
  FixedPolynomial node;
  FixedPolynomial log2_weight;
  slong whole_log2_weight;

  static FixedRun of(const PhasePanel& panel) {
    BallPolynomial logarithm = panel.log2_weight_in_u();
    const slong whole = arf_get_si(arb_midref(logarithm->coeffs), ARF_RND_FLOOR);
    arb_sub_si(logarithm->coeffs, logarithm->coeffs, whole, 2 * TaylorModel::prec);
    return {panel.roots(), {panel.node_in_u(), WORD_MIN}, {logarithm, -124}, whole};
  }

  /// Halves the run, which lowers the degrees, until it can be sampled.
  void emit(const RowEmitter& emitter) const {
    if (roots.size() == FixedPolynomial::samples) return emit_samples(emitter);
    const slong middle = roots.begin + roots.size() / 2;
    for (const bool right : {false, true}) {
      const RowRange part = right ? RowRange{middle, roots.end} : RowRange{roots.begin, middle};
      if (overlap(part, emitter.wanted()).size() == 0) continue;
      FixedRun{part, node.half(right), log2_weight.half(right), whole_log2_weight}.emit(emitter);
    }
  }

  void emit_samples(const RowEmitter& emitter) const {
    std::array<ShortRow, FixedPolynomial::samples> rows;
    std::array<Int128, FixedPolynomial::samples> values;
    node.sample(values);
    const double node_error = node.sample_error();
    for (std::size_t j = 0; j < rows.size(); ++j) {
      rows[j].node = fixed_to_short_ball(values[j], node_error, node.exponent());
    }
    log2_weight.sample(values);
    const PowerOfTwo power(log2_weight.sample_error(), log2_weight.exponent(), whole_log2_weight);
    for (std::size_t j = 0; j < rows.size(); ++j) rows[j].weight = power(values[j]);
    emitter.emit(roots.begin, rows);
  }
};

/// A share of a panel for one thread.
struct PanelShare {
  const PhasePanel* panel;
  RowRange roots;
};

}  // namespace

RootSpan enclose_short_rows(const Side& side, const RootGuesser& guesser, RowRange roots,
                            int threads, const ShortRowSink& sink) {
  const std::vector<slong> anchors = panel_anchors(side.equation.degree, roots.end);
  std::vector<Root> marched(to_size(anchors.front() + 1));
  std::vector<std::optional<PhasePanel>> panels(anchors.size() - 1);
  const RowMaker maker(side, TaylorModel::prec);
  const RowEmitter emitter(side, roots, sink);
  RootSpan span;
  parallel_for(static_cast<slong>(anchors.size()), threads, [&](slong task) {
    if (task > 0) {
      const slong anchor = anchors[to_size(task - 1)];
      panels[to_size(task - 1)].emplace(side, guesser, anchor,
                                        (anchors[to_size(task)] - anchor) / 2);
      return;
    }
    enclose_roots(side.equation, guesser, {0, anchors.front() + 1}, end_prec, 1,
                  [&](slong index, const Root& root) { marched[to_size(index)] = root; });
    span = emitter.emit_marched(0, marched, maker);
  });

  constexpr slong share_size = 1 << 15;
  constexpr slong anchor_prec = 2 * TaylorModel::prec;
  Anchor anchor{Real(marched.back().z, anchor_prec),
                log(Real(maker.row(marched.back()).weight, anchor_prec))};
  std::vector<PanelShare> shares;
  for (std::optional<PhasePanel>& panel : panels) {
    anchor = panel->attach(anchor);
    const RowRange part = overlap(panel->roots(), roots);
    if (part.size() == 0) continue;
    span.append(RootSpan(panel->root(part.begin), panel->root(part.end - 1), part.size()));
    for (slong begin = part.begin; begin < part.end; begin += share_size) {
      shares.push_back({&*panel, overlap({begin, begin + share_size}, part)});
    }
  }

  const RowRange far_end = overlap({anchors.back() + 1, roots.end}, {0, roots.end});
  parallel_for(static_cast<slong>(shares.size()) + 1, threads, [&](slong task) {
    if (task > 0) {
      const PanelShare& share = shares[to_size(task - 1)];
      FixedRun::of(*share.panel).emit(RowEmitter(side, share.roots, sink));
    } else if (far_end.size() > 0) {
      const Root last{anchor.z.ball(), maker.slope_for(anchor.z, exp(anchor.log_weight))};
      marched.assign(to_size(far_end.size()), {});
      const auto keep = [&](slong index, const Root& root) {
        marched[to_size(index - far_end.begin)] = root;
      };
      march_over_roots(side.equation, guesser, far_end, end_prec, 1, keep, &last);
      span.append(emitter.emit_marched(far_end.begin, marched, maker));
    }
  });
  return span;
}

}  // namespace quadcert::detail
