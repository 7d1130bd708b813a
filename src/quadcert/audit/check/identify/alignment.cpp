#include "quadcert/audit/check/identify/alignment.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace quadcert::detail::checking {
namespace {

class Aligner {
 public:
  Aligner(const NumberTable& table, std::size_t column, const Reference& reference)
      : table_(table),
        found_(table.columns[column]),
        resolution_(resolution_of(table, column)),
        trend_(trend_of(found_)),
        first_(reference.rows().begin),
        rows_(static_cast<slong>(found_.size())),
        places_(reference.rows().size()),
        n_(reference.rule()->size()),
        place_of_(found_.size(), none),
        row_at_(to_size(places_), none) {
    nodes_.reserve(to_size(places_));
    for (slong place = 0; place < places_; ++place) {
      nodes_.push_back(reference.approximate(Column::node, first_ + place));
    }
  }

  Alignment run() {
    Alignment result;
    if (places_ > 0) {
      slack_ = 32 * usual_error();
      anchor();
      find_copies(result);
      if (trend_ != 0) fill_gaps();
      match_the_rest();
    }
    for (slong row = 0; row < rows_; ++row) {
      std::int32_t& place = place_of_[to_size(row)];
      if (place == none) result.surplus.push_back({to_size(row), {}});
      place = place < 0 ? none : place + static_cast<std::int32_t>(first_);
    }
    for (slong place = 0; place < places_; ++place) {
      if (is_free(place)) result.missing.push_back(first_ + place);
    }
    result.order = order();
    result.index_of = std::move(place_of_);
    return result;
  }

 private:
  static constexpr std::int32_t none = Alignment::none;
  static constexpr std::int32_t copy = -2;

  double x(slong row) const { return found_.value(to_size(row)); }
  double node(slong place) const { return nodes_[to_size(place)]; }
  slong place_of(slong row) const { return place_of_[to_size(row)]; }
  bool is_free(slong place) const {
    return place >= 0 && place < places_ && row_at_[to_size(place)] == none;
  }

  void assign(slong row, slong place) {
    place_of_[to_size(row)] = static_cast<std::int32_t>(place);
    row_at_[to_size(place)] = static_cast<std::int32_t>(row);
  }

  slong nearest_place(double value) const {
    const slong above = std::lower_bound(nodes_.begin(), nodes_.end(), value) - nodes_.begin();
    if (above == 0 || above == places_) return std::min(above, places_ - 1);
    return value - node(above - 1) < node(above) - value ? above - 1 : above;
  }

  double spacing(slong place) const {
    return places_ == 1 ? 1 : place == 0 ? node(1) - node(0) : node(place) - node(place - 1);
  }

  /// The lower quartile, as a share of the spacing.
  double usual_error() const {
    std::vector<double> errors;
    for (const std::size_t row : spread_positions(found_.size(), 64)) {
      const double value = found_.value(row);
      if (!std::isfinite(value)) continue;
      const slong place = nearest_place(value);
      if (spacing(place) > 0) errors.push_back(std::abs(value - node(place)) / spacing(place));
    }
    std::sort(errors.begin(), errors.end());
    return errors.empty() ? 0 : errors[errors.size() / 4];
  }

  bool agrees(slong row, slong place) const {
    const double allowed = std::clamp(slack_, 1e-9, 1e-2) * spacing(place);
    return std::abs(x(row) - node(place)) <= std::max(allowed, 4 * resolution_.at(node(place)));
  }

  /// How unlike a row is to its surroundings if it takes the place; the second of two claimants
  /// must be strictly better.
  slong oddness(slong row, slong place) const {
    if (trend_ != 0) return std::abs((trend_ > 0 ? row : rows_ - 1 - row) - place);
    const slong peer = row >= 2 ? row - 2 : row + 2;
    return peer < rows_ && x(peer) * x(row) < 0 ? 1 : 0;
  }

  void anchor() {
    slong expected = trend_ < 0 ? places_ - 1 : 0;
    for (slong row = 0; row < rows_; ++row, expected += trend_) {
      if (!std::isfinite(x(row))) continue;
      const bool follows = trend_ != 0 && is_free(expected) && agrees(row, expected);
      const slong place = follows ? expected : nearest_place(x(row));
      if (!agrees(row, place)) continue;
      if (const slong rival = row_at_[to_size(place)]; rival != none) {
        const bool is_neighbour = trend_ != 0 && rival == row - 1 && !is_free(mirror(place));
        if (is_neighbour || oddness(row, place) >= oddness(rival, place)) continue;
        place_of_[to_size(rival)] = none;
      }
      assign(row, place);
      expected = place;
    }
  }

  /// The place of the node's negative, if it has one.
  slong mirror(slong place) const {
    const slong other = nearest_place(-node(place));
    return std::abs(node(other) + node(place)) <= 1e-9 * spacing(place) ? other : none;
  }

  /// A second row with a node's value is a copy, unless its negative is wanted: then it lost a
  /// sign.
  void find_copies(Alignment& result) {
    for (slong row = 0; row < rows_; ++row) {
      if (place_of(row) != none || !std::isfinite(x(row))) continue;
      const slong place = nearest_place(x(row));
      const slong twin = row_at_[to_size(place)];
      if (twin == none || x(twin) != x(row)) continue;
      if (is_free(mirror(place))) {
        assign(row, mirror(place));
      } else if (are_alike(row, twin) && (rows_ > places_ || std::abs(row - twin) == 1)) {
        place_of_[to_size(row)] = copy;
        result.surplus.push_back({to_size(row), to_size(twin)});
      }
    }
  }

  bool are_alike(slong row, slong other) const {
    return std::all_of(table_.columns.begin(), table_.columns.end(), [&](const Series& series) {
      return series.value(to_size(row)) == series.value(to_size(other));
    });
  }

  /// A run of unplaced rows takes the places after the row before it, if that leaves none over.
  void fill_gaps() {
    slong place = trend_ > 0 ? 0 : places_ - 1;
    for (slong row = 0; row < rows_;) {
      if (place_of(row) != none) {
        if (place_of(row) != copy) place = place_of(row) + trend_;
        ++row;
        continue;
      }
      slong length = 0;
      while (row + length < rows_ && place_of(row + length) == none) ++length;
      slong room = 0;
      while (room <= length && is_free(place + room * trend_)) ++room;
      for (slong i = 0; room == length && i < length; ++i) assign(row + i, place + i * trend_);
      row += length;
    }
  }

  void match_the_rest() {
    std::vector<slong> rows;
    std::vector<slong> places;
    for (slong row = 0; row < rows_; ++row) {
      if (place_of(row) == none) rows.push_back(row);
    }
    for (slong place = 0; place < places_ && !rows.empty(); ++place) {
      if (is_free(place)) places.push_back(place);
    }
    if (trend_ != 0 && rows.size() == places.size()) {
      if (trend_ < 0) std::reverse(rows.begin(), rows.end());
      for (std::size_t i = 0; i < rows.size(); ++i) assign(rows[i], places[i]);
      return;
    }
    if (rows.size() * places.size() > 1'000'000) {
      const auto key = [&](slong row) { return std::isnan(x(row)) ? HUGE_VAL : x(row); };
      std::sort(rows.begin(), rows.end(), [&](slong a, slong b) { return key(a) < key(b); });
      for (std::size_t i = 0; i < std::min(rows.size(), places.size()); ++i)
        assign(rows[i], places[i]);
      return;
    }
    std::vector<std::tuple<double, slong, slong>> pairs;
    for (const slong row : rows) {
      for (const slong place : places) {
        const double unsigned_distance = std::abs(x(row) + node(place)) + 1e-3 * spacing(place);
        const double distance = std::abs(x(row) - node(place));
        const double best = unsigned_distance < 2e-3 * spacing(place)
                                ? std::min(distance, unsigned_distance)
                                : distance;
        pairs.emplace_back(std::isnan(best) ? HUGE_VAL : best, row, place);
      }
    }
    std::sort(pairs.begin(), pairs.end());
    for (const auto& [distance, row, place] : pairs) {
      if (place_of(row) == none && is_free(place)) assign(row, place);
    }
  }

  /// The middle node may stand anywhere. Places are rows of the rule by now.
  std::string order() const {
    bool up = true;
    bool down = true;
    bool outward = true;
    bool inward = true;
    slong last = none;
    std::optional<bool> starts_low;
    for (const slong index : place_of_) {
      if (index == none) continue;
      if (!starts_low) starts_low = index == first_;
      if (2 * index + 1 == n_) continue;
      if (last != none) {
        const slong spread = std::abs(2 * index + 1 - n_) - std::abs(2 * last + 1 - n_);
        up = up && index > last;
        down = down && index < last;
        outward = outward && spread >= 0;
        inward = inward && spread <= 0;
      }
      last = index;
    }
    if (up && (!down || starts_low.value_or(true))) return "ascending";
    return down ? "descending" : outward || inward ? "interleaved" : "unordered";
  }

  const NumberTable& table_;
  const Series& found_;
  Resolution resolution_;
  int trend_;
  slong first_;
  slong rows_;
  slong places_;
  slong n_;
  std::vector<std::int32_t> place_of_;
  std::vector<std::int32_t> row_at_;
  std::vector<double> nodes_;
  double slack_ = 0;
};

}  // namespace

Alignment align(const NumberTable& table, std::size_t node_column, const Reference& reference) {
  return Aligner(table, node_column, reference).run();
}

}  // namespace quadcert::detail::checking
