#include "quadcert/rules/derived/measure_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <string_view>
#include <utility>

#include "quadcert/errors.hpp"
#include "quadcert/expr/parse_constant.hpp"
#include "quadcert/numeric/suggest.hpp"
#include "quadcert/numeric/text/decode_text.hpp"
#include "quadcert/numeric/text/read_file.hpp"

namespace quadcert::detail {
namespace {

constexpr std::size_t max_measure_file_bytes = 64 << 20;

struct FieldLine {
  std::string place;
  std::vector<std::string> fields;
};

/// A column, and the names that a header may give it.
using ColumnNames = std::vector<std::string_view>;

std::string strip_field(std::string_view text) {
  constexpr std::string_view padding = " \t\"";
  const std::size_t first = text.find_first_not_of(padding);
  if (first == std::string_view::npos) return "";
  return std::string(text.substr(first, text.find_last_not_of(padding) + 1 - first));
}

/// The line without its comment, and with typographic minus signs and blanks made plain.
std::string plain_measure_line(std::string_view line) {
  std::string plain(line.substr(0, line.find('#')));
  const std::pair<std::string_view, std::string_view> respellings[] = {{"\u2212", "-"},
                                                                       {"\u00A0", " "}};
  for (const auto& [from, to] : respellings) {
    for (auto at = plain.find(from); at != std::string::npos; at = plain.find(from, at)) {
      plain.replace(at, from.size(), to);
    }
  }
  return plain;
}

/// Whether the blank at `at` is beside a binary operator: "1 - x" is one field, "1 -x" is two.
bool blank_is_inside_expression(std::string_view line, std::size_t at) {
  const std::size_t after = line.find_first_not_of(' ', at);
  if (at == 0 || after == std::string_view::npos) return true;
  if (std::string_view(" +-*/^").find(line[at - 1]) != std::string_view::npos) return true;
  const std::string_view rest = line.substr(after);
  return rest.find_first_of("*/^") == 0 || rest.starts_with("+ ") || rest.starts_with("- ");
}

std::vector<std::string> split_outside_brackets(std::string_view line, char separator) {
  std::vector<std::string> fields;
  std::size_t start = 0;
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"') quoted = !quoted;
    depth += line[at] == '(' ? 1 : line[at] == ')' ? -1 : 0;
    if (line[at] != separator || depth != 0 || quoted) continue;
    if (separator == ' ' && blank_is_inside_expression(line, at)) continue;
    fields.push_back(strip_field(line.substr(start, at - start)));
    start = at + 1;
  }
  fields.push_back(strip_field(line.substr(start)));
  return fields;
}

std::vector<std::string> split_measure_line(std::string_view line) {
  std::vector<std::string> fields;
  for (const char separator : {';', ',', '\t', ' '}) {
    fields = split_outside_brackets(line, separator);
    if (separator == '\t') std::erase(fields, "");
    if (fields.size() > 1) break;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

/// The lines that hold something; at most `most` of them.
std::vector<FieldLine> field_lines(const MeasureFile& file, std::size_t most) {
  if (file.text.find('\0') != std::string::npos) {
    throw InputError(fmt::format("{} is not a text file", file.label));
  }
  std::vector<FieldLine> lines;
  std::string_view rest = file.text;
  for (std::size_t number = 1; !rest.empty() && lines.size() < most; ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    std::vector<std::string> fields = split_measure_line(plain_measure_line(line));
    if (fields.empty()) continue;
    lines.push_back({fmt::format("{}, line {}", file.label, number), std::move(fields)});
  }
  return lines;
}

/// Only known names make a header, so that a mistyped first number is never passed over.
void drop_header(std::vector<FieldLine>& lines, std::vector<ColumnNames> columns) {
  if (lines.empty()) return;
  const std::vector<std::string>& fields = lines.front().fields;
  if (fields.size() == columns.size() + 1) columns.insert(columns.begin(), {"k", "n", "index", ""});
  const auto names_column = [](const std::string& field, const ColumnNames& names) {
    std::string name = lowercase(field);
    if (name.ends_with("_k") || name.ends_with("_n")) name.resize(name.size() - 2);
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  if (std::equal(fields.begin(), fields.end(), columns.begin(), columns.end(), names_column)) {
    lines.erase(lines.begin());
  }
}

/// The numbers of the first `count` lines, each of which has `width` after an optional index.
std::vector<PlacedConstant> parse_field_lines(const std::vector<FieldLine>& lines,
                                              std::size_t count, std::size_t width,
                                              std::string_view layout) {
  std::vector<PlacedConstant> numbers;
  for (std::size_t k = 0; k < std::min(count, lines.size()); ++k) {
    const FieldLine& line = lines[k];
    const std::size_t indexed = lines.front().fields.size() == width + 1 ? 1 : 0;
    if (line.fields.size() != width + indexed ||
        (indexed == 1 && line.fields.front() != std::to_string(k))) {
      throw InputError(fmt::format(
          "{}: expected {}, either alone on every line or after the index k, which here is {}. "
          "Start a comment with #, and write decimals with a point",
          line.place, layout, k));
    }
    for (std::size_t column = indexed; column < line.fields.size(); ++column) {
      numbers.push_back({parse_constant(line.fields[column], line.place), line.place});
    }
  }
  return numbers;
}

}  // namespace

MeasureFile load_measure_file(const std::string& path) {
  const auto load = [&] {
    return MeasureFile{file_label(path), decode_text(read_file(path, max_measure_file_bytes))};
  };
  struct stat status {};
  if (path != "-" && (stat(path.c_str(), &status) != 0 || S_ISREG(status.st_mode))) return load();
  static std::mutex mutex;
  static std::map<std::pair<std::string, ino_t>, MeasureFile> streams;
  const std::lock_guard lock(mutex);
  const std::pair key(path, status.st_ino);
  if (!streams.contains(key)) streams.emplace(key, load());
  return streams.at(key);
}

std::vector<PlacedConstant> read_moments(const MeasureFile& file, slong n) {
  const std::size_t needed = to_size(2 * n);
  std::vector<FieldLine> lines = field_lines(file, needed + 1);
  drop_header(lines, {{"m", "mu", "moment", "moments", "value"}});
  if (lines.size() == 1) {
    const FieldLine all = std::move(lines.front());
    lines.clear();
    for (const std::string& field : all.fields) lines.push_back({all.place, {field}});
  }
  std::vector<PlacedConstant> moments = parse_field_lines(lines, needed, 1, "the moment m_k");
  if (moments.size() < needed) {
    throw InputError(
        fmt::format("too few moments: N = {} needs the {} moments m_0 ... m_{}, but {} has {}", n,
                    needed, needed - 1, file.label, moments.size()));
  }
  return moments;
}

std::vector<PlacedConstant> read_recurrence(const MeasureFile& file, slong n) {
  std::vector<FieldLine> lines = field_lines(file, to_size(n + 1));
  drop_header(lines, {{"a", "alpha"}, {"b", "beta"}});
  std::vector<PlacedConstant> coefficients =
      parse_field_lines(lines, to_size(n), 2, "the two coefficients a_k and b_k");
  if (lines.size() < to_size(n)) {
    throw InputError(fmt::format(
        "too few recurrence coefficients: N = {} needs a_k and b_k for k = 0 ... {}, but {} has {} "
        "of those lines",
        n, n - 1, file.label, lines.size()));
  }
  return coefficients;
}

}  // namespace quadcert::detail
