#include "quadcert/numeric/suggest.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace quadcert::detail {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& names) {
  const std::string typed = lowercase(word);
  std::size_t least = std::max<std::size_t>(typed.size() / 3, 1) + 2;
  std::string best;
  for (const std::string& name : names) {
    const bool abbreviated = typed.size() >= 3 && name.starts_with(typed);
    const std::size_t distance = abbreviated ? 1 : edit_distance(typed, lowercase(name));
    if (distance < least && distance < std::max(typed.size(), name.size())) {
      least = distance;
      best = name;
    }
  }
  return best.empty() ? "" : "; did you mean '" + best + "'?";
}

}  // namespace quadcert::detail
